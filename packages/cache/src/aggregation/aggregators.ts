import {
  describeValue,
  isObject,
  isPlainObject,
  toExtractor,
  toOrder,
  type Comparator,
  type ExtractorLike,
  type Need,
  type NeedInElements,
  type Order,
  type ValueExtractor,
} from '@trl/extractors';
import type { NeedsOf } from '@trl/filters';
import type { Averaged, CacheEntry, Combined, Extracted, ExtractedElement } from './aggregated.js';
import { builtIn, foldMakerOf, type Aggregator } from './aggregator.js';
import { combine } from './combine.js';
import { groupBy, groupByEach } from './groups.js';
import { distinct, extreme, top } from './picks.js';
import { addUp, count } from './sums.js';

/** A built-in aggregator, whose state is its own affair. */
type BuiltIn<V, R, N> = Aggregator<V, R, unknown, N>;

type Parts<V> = Readonly<Record<string, Aggregator<V, unknown, unknown, unknown>>>;

/** Takes anything, unless `P` is still a type parameter. */
type UnlessGeneric<P> = [P] extends [infer Known] ? ([Known] extends [P] ? unknown : never) : never;

/** The mean, or null if there are no values. That of decimals is a decimal. */
function average<V = unknown, P extends string = never, T = number>(
  extractor: ExtractorLike<V, P, T> & UnlessGeneric<P>,
): BuiltIn<V, Averaged<P, T> | null, Need<P, never, number>>;
/** The mean, or null if there are no values, by a path that generic code does not know yet. */
function average<V = unknown, P extends string = never>(
  extractor: ExtractorLike<V, P>,
): BuiltIn<V, number | null, Need<P, never, number>>;
function average(extractor: ExtractorLike): BuiltIn<unknown, number | null, never> {
  return builtIn(addUp(toExtractor(extractor), (total) => total.average()));
}

/** Makes aggregators for `cache.aggregate`. They skip nulls, but for those that group. */
export const Aggregators = Object.freeze({
  /** How many entries there are. */
  count: (): BuiltIn<unknown, number, never> => builtIn(count),

  /** The sum, or null if there are no values. It is a bigint if they all are. */
  sum: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P, never, number>> =>
    builtIn(addUp(toExtractor(extractor), (total) => total.sum())),

  average,

  /** The least value by `compareValues`, or null if there are none. */
  min: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P>> => builtIn(extreme(toExtractor(extractor), -1)),

  /** The greatest value by `compareValues`, or null if there are none. */
  max: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T> | null, Need<P>> => builtIn(extreme(toExtractor(extractor), 1)),

  /** Each value once, in an array. */
  distinct: <V = unknown, P extends string = never, T = unknown>(
    extractor: ExtractorLike<V, P, T>,
  ): BuiltIn<V, Extracted<P, T>[], Need<P>> => builtIn(distinct(toExtractor(extractor))),

  /** The first `size` entries in `order`. */
  top: <V = unknown, P extends string = never, N = never>(
    size: number,
    order: Order<V, N> | P | ValueExtractor<V> | Comparator<V>,
  ): BuiltIn<V, CacheEntry[], N | Need<P>> => {
    if (!Number.isSafeInteger(size) || size < 0) {
      throw new RangeError(`The size of a top must be an integer, 0 or more, but got ${describeValue(size)}.`);
    }
    return builtIn(top(size, toOrder(order)));
  },

  /** A Map from each value, null included, to what `aggregator` makes of the entries that have it. */
  groupBy: <V = unknown, P extends string = never, T = unknown, R = unknown, S = unknown, N = never>(
    extractor: ExtractorLike<V, P, T>,
    aggregator: Aggregator<V, R, S, N>,
  ): BuiltIn<V, Map<Extracted<P, T> | null, R>, N | Need<P>> =>
    builtIn(groupBy(toExtractor(extractor), foldMakerOf(aggregator))),

  /** Like `groupBy`, by each element of an array or Set. An entry counts once in each group, and in none without a collection. */
  groupByEach: <V = unknown, P extends string = never, T = unknown, R = unknown, S = unknown, N = never>(
    extractor: ExtractorLike<V, P, T>,
    aggregator: Aggregator<V, R, S, N>,
  ): BuiltIn<V, Map<ExtractedElement<P, T> | null, R>, N | NeedInElements<P, unknown, never>> =>
    builtIn(groupByEach(toExtractor(extractor), foldMakerOf(aggregator))),

  /** An object of what each of `aggregators` makes of the same entries, which are found only once. */
  combine: <V = unknown, const A extends Parts<V> = Parts<V>>(
    aggregators: A & Parts<V>,
  ): BuiltIn<V, Combined<A>, NeedsOf<A[keyof A]>> => {
    if (!isObject(aggregators) || !isPlainObject(aggregators)) {
      throw new TypeError(`Expected an object of aggregators by name, but got ${describeValue(aggregators)}.`);
    }
    return builtIn(
      combine(Object.entries<Parts<V>[string]>(aggregators).map(([name, each]) => [name, foldMakerOf(each)])),
    );
  },
});
