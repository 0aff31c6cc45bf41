import type { Condition, Entry, Needing, Offers } from '@trl/extractors';
import type { IndexMap, KeySet, ReadonlyKeySet } from '@trl/index';

/** Any filter, built in or a user's, that reads `V`s and needs the paths `N`. */
export interface FilterOf<in V, out N> extends Condition<V>, Needing<N> {
  /** See `IndexAwareFilter`. */
  calculateEffectiveness?(indexes: IndexMap, keys: ReadonlyKeySet): number;
  /** See `IndexAwareFilter`. */
  applyIndex?(indexes: IndexMap, keys: KeySet): Condition<V> | null;
}

/** What a cache of `V`s accepts as a filter: a built-in one whose paths `V` has, or a user's own. */
export type FilterLike<V = unknown> = FilterOf<V, Offers<V>>;

/** A filter that can use indexes. Every built-in filter is one; write your own as a plain object or a class. */
export interface IndexAwareFilter<V = unknown> {
  /** Whether the entry passes. */
  evaluateEntry(entry: Entry<unknown, V>): boolean;
  /** How many of `keys` would remain, roughly; negative when no index helps. */
  calculateEffectiveness(indexes: IndexMap, keys: ReadonlyKeySet): number;
  /** Narrows `keys`. Returns the filter still to be checked, or null. */
  applyIndex(indexes: IndexMap, keys: KeySet): FilterLike<V> | null;
}

/** The paths that the filters `F` need. */
export type NeedsOf<F> = F extends Needing<infer N> ? (unknown extends N ? never : N) : never;
