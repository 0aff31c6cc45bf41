import {
  describeValue,
  toExtractor,
  toOrder,
  type Comparator,
  type ExtractorLike,
  type Need,
  type Order,
  type ValueExtractor,
} from '@trl/extractors';
import type { CacheEntry, Extracted } from './aggregated.js';
import { builtIn, foldMakerOf, type Aggregator } from './aggregator.js';
import * as folds from './folds.js';

/** A built-in aggregator, whose state is its own affair. */
type BuiltIn<V, R, N> = Aggregator<V, R, unknown, N>;

/** Makes aggregators for `cache.aggregate`. They skip nulls, but for `groupBy`, and read forward indexes. */
export const Aggregators = Object.freeze({
  /** How many entries there are. */
  count: (): BuiltIn<unknown, number, never> => builtIn(folds.count),

  /** The sum, or null if there are no values. It is a bigint if they all are. */
  sum: <V = unknown, P extends string = never, T = number>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P, never, number>> => builtIn(folds.sum(toExtractor(extractor))),

  /** The mean, or null if there are no values. */
  average: <V = unknown, P extends string = never>(
    extractor: ExtractorLike<V, P>,
  ): BuiltIn<V, number | null, Need<P, never, number>> => builtIn(folds.average(toExtractor(extractor))),

  /** The least value by `compareValues`, or null if there are none. */
  min: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P>> => builtIn(folds.extreme(toExtractor(extractor), -1)),

  /** The greatest value by `compareValues`, or null if there are none. */
  max: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P>> => builtIn(folds.extreme(toExtractor(extractor), 1)),

  /** Each value once, in an array. */
  distinct: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T>[], Need<P>> => builtIn(folds.distinct(toExtractor(extractor))),

  /** The first `size` entries in `order`. */
  top: <V = unknown, P extends string = never, N = never>(
    size: number,
    order: Order<V, N> | P | ValueExtractor<V> | Comparator<V>,
  ): BuiltIn<V, CacheEntry[], N | Need<P>> => {
    if (!Number.isSafeInteger(size) || size < 0) {
      throw new RangeError(`The size of a top must be an integer, 0 or more, but got ${describeValue(size)}.`);
    }
    return builtIn(folds.top(size, toOrder(order)));
  },

  /** A Map from each value, null included, to what `aggregator` makes of the entries that have it. */
  groupBy: <V = unknown, P extends string = never, T = unknown, R = unknown, S = unknown, N = never>(
    extractor: ExtractorLike<V, P, T>,
    aggregator: Aggregator<V, R, S, N>,
  ): BuiltIn<V, Map<Extracted<P, T> | null, R>, N | Need<P>> =>
    builtIn(folds.groupBy(toExtractor(extractor), foldMakerOf(aggregator))),
});
