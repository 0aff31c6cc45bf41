import { ValueExtractor } from './value-extractor.js';

/** Gives the value itself. */
export class IdentityExtractor<V = unknown> extends ValueExtractor<V, V> {
  constructor() {
    super(null, '');
    Object.freeze(this);
  }

  extract(target: V | null | undefined): V | null {
    return target ?? null;
  }

  toString(): string {
    return 'value()';
  }
}
