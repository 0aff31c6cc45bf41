import type { Entry } from '../entry.js';
import { toExtractor } from './chained-extractor.js';
import { ValueExtractor, type ExtractorLike } from './value-extractor.js';

/** Reads a tuple, which an index holds as one value. */
export class MultiExtractor<V = unknown> extends ValueExtractor<V, unknown[]> {
  /** What reads each place of the tuple. */
  readonly extractors: readonly ValueExtractor[];

  constructor(extractors: readonly ExtractorLike<V>[]) {
    if (!Array.isArray(extractors) || extractors.length === 0) {
      throw new TypeError('A MultiExtractor takes an array of one or more extractors.');
    }
    const parts = extractors.map(toExtractor);
    super(
      null,
      `.(${parts.map((part) => part.signature).join()})`,
      parts.flatMap((part) => part.callArguments),
    );
    this.extractors = Object.freeze(parts);
    Object.freeze(this);
  }

  extract(target: V | null | undefined): unknown[] | null {
    return target == null ? null : this.extractors.map((part) => part.extract(target));
  }

  override extractFromEntry(entry: Entry<unknown, V>): unknown[] | null {
    const tuple = this.extractors.map((part) => part.extractFromEntry(entry));
    // Without a value there may still be parts of the key.
    return entry.value == null && tuple.every((part) => part === null) ? null : tuple;
  }

  toString(): string {
    return `<${this.extractors.join(', ')}>`;
  }

  /** @internal */
  override get givesTuple(): boolean {
    return true;
  }
}
