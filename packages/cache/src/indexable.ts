import type { CheckedPath, Needing, Offers, ValueExtractor } from '@trl/extractors';

/** What an index can be on: the path `P` of `V`, an extractor, a function of the value, or a tuple `L` of those. */
export type Indexable<V, P extends string, L> = CheckedPath<V, P> | Reader<V> | CheckedParts<V, L>;

/** The parts of a compound index, before their paths are checked. */
export type IndexParts<V> = readonly (string | Reader<V>)[];

/** `L` is inferred from the first branch. Intersected with it instead, one wrong path would make every part `never`. */
type CheckedParts<V, L> = [L] extends [never] ? L : { readonly [I in keyof L]: CheckedPart<V, L[I]> };

type CheckedPart<V, Part> = CheckedPath<V, Part & string> | Reader<V>;

type Reader<V> = (ValueExtractor<V> & Needing<Offers<V>>) | ((value: V) => unknown);
