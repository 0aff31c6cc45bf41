import type { Entry } from '../entry.js';
import { toExtractor } from './chained-extractor.js';
import { IdentityExtractor } from './identity-extractor.js';
import { ValueExtractor, type ExtractorLike } from './value-extractor.js';

/** Reads the entry's key, or a part of it. */
export class KeyExtractor<T = unknown> extends ValueExtractor<unknown, T> {
  /** What is applied to the key. */
  readonly extractor: ValueExtractor<unknown, T>;

  constructor(extractor?: ExtractorLike<never, string, T> | null) {
    const inner = extractor == null ? new IdentityExtractor() : toExtractor(extractor);
    super(inner.canonicalName, `@${inner.signature}`, inner.callArguments);
    this.extractor = inner as ValueExtractor<unknown, T>;
    Object.freeze(this);
  }

  /** Reads from `key`. */
  extract(key: unknown): T | null {
    return this.extractor.extract(key);
  }

  override extractFromEntry(entry: Entry): T | null {
    return this.extractor.extract(entry.key);
  }

  toString(): string {
    return this.extractor.signature === '' ? 'key()' : `key().${this.extractor.toString()}`;
  }

  /** @internal */
  override get givesTuple(): boolean {
    return this.extractor.givesTuple;
  }
}
