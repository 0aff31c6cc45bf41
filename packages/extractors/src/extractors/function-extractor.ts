import { identityOf } from '../values/identity.js';
import { ValueExtractor } from './value-extractor.js';

/** A function standing as an extractor. It is equal only to itself. */
export class FunctionExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  readonly read: (value: V) => T;

  constructor(read: (value: V) => T) {
    super(null, `.function(${identityOf(read)})`);
    this.read = read;
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    const read = this.read;
    return target == null ? null : (read(target) ?? null);
  }

  toString(): string {
    return this.read.name ? `<function ${this.read.name}>` : '<function>';
  }
}
