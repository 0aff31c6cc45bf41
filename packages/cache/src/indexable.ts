import type { CheckedPath, Needing, Offers, ValueExtractor } from '@trl/extractors';

/** What an index can be on: the path `P` of `V`, an extractor, a function of the value, or a tuple `L` of those. */
export type Indexable<V, P extends string, L> = CheckedPath<V, P> | Reader<V> | (L & CheckedParts<V, L>);

/** The parts of a compound index, before their paths are checked. */
export type IndexParts<V> = readonly (string | Reader<V>)[];

type CheckedParts<V, L> = { readonly [I in keyof L]: CheckedPart<V, L[I]> };

type CheckedPart<V, Part> = Part extends string ? CheckedPath<V, Part> : unknown;

type Reader<V> = (ValueExtractor<V> & Needing<Offers<V>>) | ((value: V) => unknown);
