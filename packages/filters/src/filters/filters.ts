import type { ExtractorLike } from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { AllFilter, AnyFilter, InFilter, XorFilter, type FilterList } from './base-filter.js';
import { AlwaysFilter, NeverFilter } from './constant-filters.js';
import { ContainsAllFilter, ContainsAnyFilter, ContainsFilter } from './contains-filters.js';
import { EveryFilter, SomeFilter } from './element-filters.js';
import { EqualsFilter, IsNotNullFilter, IsNullFilter, NotEqualsFilter } from './equality-filters.js';
import { NotFilter } from './not-filter.js';
import { PredicateFilter } from './predicate-filter.js';
import { BetweenFilter, GreaterEqualsFilter, GreaterFilter, LessEqualsFilter, LessFilter } from './range-filters.js';
import { LikeFilter, RegexFilter, SearchFilter, StartsWithFilter } from './text-filters.js';

/** Passes what every filter passes. Takes the filters, or one array of them. */
function all<V = unknown, F extends readonly unknown[] = []>(filters: FilterList<V, F>): AllFilter<V, F>;
function all<V = unknown, F extends readonly unknown[] = []>(...filters: FilterList<V, F>): AllFilter<V, F>;
function all(...filters: unknown[]): AllFilter {
  return new AllFilter(listOf(filters));
}

/** Passes what any filter passes. Takes the filters, or one array of them. */
function any<V = unknown, F extends readonly unknown[] = []>(filters: FilterList<V, F>): AnyFilter<V, F>;
function any<V = unknown, F extends readonly unknown[] = []>(...filters: FilterList<V, F>): AnyFilter<V, F>;
function any(...filters: unknown[]): AnyFilter {
  return new AnyFilter(listOf(filters));
}

function listOf(given: unknown[]): never[] {
  return (given.length === 1 && Array.isArray(given[0]) ? given[0] : given) as never[];
}

/** Makes filters. Wherever one takes an extractor, a dotted path or a function does as well. */
export const Filters = Object.freeze({
  /** The extracted value equals `value` as a whole. */
  equal: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): EqualsFilter<V, P, T> => new EqualsFilter(extractor, value),

  /** The extracted value does not equal `value`. Null is not equal to 5. */
  notEqual: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): NotEqualsFilter<V, P, T> => new NotEqualsFilter(extractor, value),

  /** The extracted value is null, undefined or missing. */
  isNull: <V = unknown, P extends string = never>(extractor: ExtractorLike<V, P>): IsNullFilter<V, P> =>
    new IsNullFilter(extractor),

  /** The extracted value is not null, undefined or missing. */
  isNotNull: <V = unknown, P extends string = never>(extractor: ExtractorLike<V, P>): IsNotNullFilter<V, P> =>
    new IsNotNullFilter(extractor),

  /** The extracted value equals one of `values`. */
  in: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    values: Iterable<T>,
  ): InFilter<V, P, T> => new InFilter(extractor, values),

  /** The extracted value is of the same kind as `value`, and greater. */
  greater: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): GreaterFilter<V, P, T> => new GreaterFilter(extractor, value),

  /** The extracted value is of the same kind as `value`, and no less. */
  greaterEqual: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): GreaterEqualsFilter<V, P, T> => new GreaterEqualsFilter(extractor, value),

  /** The extracted value is of the same kind as `value`, and less. */
  less: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): LessFilter<V, P, T> => new LessFilter(extractor, value),

  /** The extracted value is of the same kind as `value`, and no greater. */
  lessEqual: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): LessEqualsFilter<V, P, T> => new LessEqualsFilter(extractor, value),

  /** The extracted value passes both bounds, which are included unless you say otherwise. */
  between: <V = unknown, P extends string = never, const T = unknown, const U = T>(
    extractor: ExtractorLike<V, P>,
    low: T,
    high: U,
    includeLow?: boolean,
    includeHigh?: boolean,
  ): BetweenFilter<V, P, T, U> => new BetweenFilter(extractor, low, high, includeLow, includeHigh),

  /** The extracted string matches `pattern` as a whole: `%` is any run of characters, and `_` one code point. */
  like: <V = unknown, P extends string = never>(
    extractor: ExtractorLike<V, P>,
    pattern: string | null,
    escape?: string | null,
    ignoreCase?: boolean,
  ): LikeFilter<V, P> => new LikeFilter(extractor, pattern, escape, ignoreCase),

  /** The extracted string starts with `text`, in which `%` and `_` are ordinary characters. */
  startsWith: <V = unknown, P extends string = never>(
    extractor: ExtractorLike<V, P>,
    text: string,
    ignoreCase?: boolean,
  ): StartsWithFilter<V, P> => new StartsWithFilter(extractor, text, ignoreCase),

  /** The extracted string holds every word of `text` somewhere, ignoring case and accents. */
  search: <V = unknown, P extends string = never>(extractor: ExtractorLike<V, P>, text: string): SearchFilter<V, P> =>
    new SearchFilter(extractor, text),

  /** The extracted string is accepted by `regExp.test`. */
  regex: <V = unknown, P extends string = never>(extractor: ExtractorLike<V, P>, regExp: RegExp): RegexFilter<V, P> =>
    new RegexFilter(extractor, regExp),

  /** The extracted array or Set holds `value`. */
  contains: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    value: T,
  ): ContainsFilter<V, P, T> => new ContainsFilter(extractor, value),

  /** The extracted array or Set holds all of `values`. */
  containsAll: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    values: Iterable<T>,
  ): ContainsAllFilter<V, P, T> => new ContainsAllFilter(extractor, values),

  /** The extracted array or Set holds at least one of `values`. */
  containsAny: <V = unknown, P extends string = never, const T = unknown>(
    extractor: ExtractorLike<V, P>,
    values: Iterable<T>,
  ): ContainsAnyFilter<V, P, T> => new ContainsAnyFilter(extractor, values),

  /** At least one element of the extracted array or Set passes `filter`. */
  some: <V = unknown, P extends string = never, N = never, E = unknown>(
    extractor: ExtractorLike<V, P>,
    filter: FilterOf<E, N>,
  ): SomeFilter<V, P, N, E> => new SomeFilter(extractor, filter),

  /** Every element of the extracted array or Set passes `filter`. An empty one passes. */
  every: <V = unknown, P extends string = never, N = never, E = unknown>(
    extractor: ExtractorLike<V, P>,
    filter: FilterOf<E, N>,
  ): EveryFilter<V, P, N, E> => new EveryFilter(extractor, filter),

  all,
  any,

  /** Exactly one of the two filters passes. */
  xor: <V = unknown, N = never, M = never>(left: FilterOf<V, N>, right: FilterOf<V, M>): XorFilter<V, N, M> =>
    new XorFilter(left, right),

  /** `filter` does not pass. */
  not: <V = unknown, N = never>(filter: FilterOf<V, N>): NotFilter<V, N> => new NotFilter(filter),

  /** Passes everything. */
  always: (): AlwaysFilter => new AlwaysFilter(),

  /** Passes nothing. */
  never: (): NeverFilter => new NeverFilter(),

  /** A function of the value and the key accepts the entry. No index helps it. */
  predicate: <V = unknown, K = unknown>(predicate: (value: V, key: K) => boolean): PredicateFilter<V, K> =>
    new PredicateFilter(predicate),
});
