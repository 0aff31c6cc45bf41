import type { Comparator, ExtractorLike, ValueExtractor } from '@trl/extractors';
import type { ReadonlyKeySet } from './key-set.js';

/** An index, as a filter or an operator reads it. */
export interface MapIndex<K = unknown, V = unknown> {
  /** What is indexed. */
  readonly extractor: ValueExtractor<V>;
  /** Whether the values are kept in order. */
  readonly ordered: boolean;
  /** The order that the index serves to `orderBy`; undefined for the natural one. */
  readonly comparator: Comparator | undefined;
  /** Whether it serves searches of text. */
  readonly text?: boolean;
  /** Whether no two entries may have one value. */
  readonly unique?: boolean;
  /** Whether some entries are left out: the extractor threw on them, or they fail the index's condition. */
  readonly partial: boolean;
  /** Estimated bytes. */
  readonly units: number;
  /** The inverse index: the keys for each value, and for each element of an array or Set. In order when ordered. */
  readonly contents: ReadonlyMap<unknown, ReadonlyKeySet<K>>;
  /** The part of `contents` between two bounds; undefined leaves that end open. An ordered index reads no more than that. */
  contentsBetween(
    low: unknown,
    high: unknown,
    includeLow?: boolean,
    includeHigh?: boolean,
  ): ReadonlyMap<unknown, ReadonlyKeySet<K>>;
  /** The forward index: what was extracted for `key`, or `NO_VALUE`. */
  get(key: K): unknown;
  /** Whether `other` indexes the same thing in the same way. */
  equals(other: unknown): boolean;
  /** A description; with `verbose`, each value and its keys too. */
  toString(verbose?: boolean): string;
}

/** The indexes of a cache. */
export interface IndexMap<K = unknown, V = unknown> extends Iterable<MapIndex<K, V>> {
  readonly size: number;
  /** The index on `extractor`, if there is one. */
  get(extractor: ExtractorLike<V> | readonly ExtractorLike<V>[]): MapIndex<K, V> | undefined;
  has(extractor: ExtractorLike<V> | readonly ExtractorLike<V>[]): boolean;
}
