import { checkFlag, remember, type ExtractorLike, type Need } from '@trl/extractors';
import { Bound } from '@trl/index';
import { RangeMatcher } from '../matchers/range.js';
import { ExtractorFilter } from './base-filter.js';

/** A filter with one bound. It passes only values of the bound's kind, and never null, `NaN` or an invalid Date. */
export abstract class ComparisonFilter<in V, out N> extends ExtractorFilter<V, N> {
  /** The bound. */
  get value(): unknown {
    const { low, high } = this.valueNode.matcher as RangeMatcher;
    return (low ?? high)!.value;
  }
}

/** Passes when the extracted value is greater than `value`. */
export class GreaterFilter<V = unknown, P extends string = never, const T = unknown> extends ComparisonFilter<
  V,
  Need<P, never, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new RangeMatcher(bound(value, false), null));
  }
}

/** Passes when the extracted value is at least `value`. */
export class GreaterEqualsFilter<V = unknown, P extends string = never, const T = unknown> extends ComparisonFilter<
  V,
  Need<P, never, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new RangeMatcher(bound(value, true), null));
  }
}

/** Passes when the extracted value is less than `value`. */
export class LessFilter<V = unknown, P extends string = never, const T = unknown> extends ComparisonFilter<
  V,
  Need<P, never, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new RangeMatcher(null, bound(value, false)));
  }
}

/** Passes when the extracted value is at most `value`. */
export class LessEqualsFilter<V = unknown, P extends string = never, const T = unknown> extends ComparisonFilter<
  V,
  Need<P, never, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new RangeMatcher(null, bound(value, true)));
  }
}

/** Passes when the extracted value passes both bounds, which are included unless you say otherwise. */
export class BetweenFilter<
  V = unknown,
  P extends string = never,
  const T = unknown,
  const U = T,
> extends ExtractorFilter<V, Need<P, never, T | U>> {
  constructor(extractor: ExtractorLike<V, P>, low: T, high: U, includeLow = true, includeHigh = true) {
    checkFlag(includeLow, 'includeLow');
    checkFlag(includeHigh, 'includeHigh');
    super(extractor, new RangeMatcher(bound(low, includeLow), bound(high, includeHigh)));
  }

  /** The lower bound. */
  get low(): unknown {
    return (this.valueNode.matcher as RangeMatcher).low!.value;
  }

  /** The upper bound. */
  get high(): unknown {
    return (this.valueNode.matcher as RangeMatcher).high!.value;
  }

  /** Whether the lower bound itself passes. */
  get includeLow(): boolean {
    return (this.valueNode.matcher as RangeMatcher).low!.inclusive;
  }

  /** Whether the upper bound itself passes. */
  get includeHigh(): boolean {
    return (this.valueNode.matcher as RangeMatcher).high!.inclusive;
  }
}

function bound(value: unknown, inclusive: boolean): Bound {
  return new Bound(remember(value) ?? null, inclusive);
}
