import type { Entry } from '../entry.js';
import type { EachPath, Need } from '../paths.js';
import { isCollection } from '../values/kind.js';
import { toExtractor } from './chained-extractor.js';
import { ValueExtractor, type ExtractorLike } from './value-extractor.js';

/** Reads from each element of an array or Set, and gives a frozen array. Anything else gives null. */
export class EachExtractor<
  V = unknown,
  T = unknown,
  P extends string = string,
  Q extends string = string,
> extends ValueExtractor<V, (T | null)[], EachPath<P, Q>> {
  declare readonly '~needs'?: readonly [Need<EachPath<P, Q>>];
  /** What reads the array or Set. */
  readonly collection: ValueExtractor<V>;
  /** What is read from each element. */
  readonly extractor: ValueExtractor<unknown, T>;

  constructor(collection: ExtractorLike<V, P>, extractor: ExtractorLike<never, Q, T>) {
    const [outer, inner] = [toExtractor(collection), toExtractor(extractor)];
    super(null, `.each(${outer.signature},${inner.signature})`, [...outer.callArguments, ...inner.callArguments]);
    this.collection = outer;
    this.extractor = inner as ValueExtractor<unknown, T>;
    Object.freeze(this);
  }

  extract(target: V | null | undefined): (T | null)[] | null {
    return this.#readElements(this.collection.extract(target));
  }

  override extractFromEntry(entry: Entry<unknown, V>): (T | null)[] | null {
    return this.#readElements(this.collection.extractFromEntry(entry));
  }

  toString(): string {
    return `each(${this.collection.toString()}, ${this.extractor.toString()})`;
  }

  #readElements(collection: unknown): (T | null)[] | null {
    if (!isCollection(collection)) return null;
    const found: (T | null)[] = [];
    for (const element of collection) found.push(this.extractor.extractFromEntry(entryOfElement(element)));
    // An index can keep a frozen array as it is, and tell at once that a write has left it alone.
    return Object.freeze(found) as (T | null)[];
  }
}

/** @internal An element as filters and extractors see it: a value with no key. */
export function entryOfElement(element: unknown): Entry {
  return { key: null, value: element ?? null };
}
