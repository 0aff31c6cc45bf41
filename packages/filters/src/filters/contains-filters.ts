import { remember, type ExtractorLike, type Need } from '@trl/extractors';
import { HoldingMatcher } from '../matchers/holding.js';
import { ExtractorFilter } from './base-filter.js';
import { ownOperands } from './operands.js';

/** Passes an array or Set that holds `value`. */
export class ContainsFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<
  V,
  Need<P, never, never, T>
> {
  /** What must be held. */
  readonly value: unknown;

  constructor(extractor: ExtractorLike<V, P>, value: T) {
    const own = remember(value);
    super(extractor, new HoldingMatcher('holdsAll', [own]));
    this.value = own;
  }
}

/** Passes an array or Set that holds all of `values`. With none, it passes any array or Set. */
export class ContainsAllFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<
  V,
  Need<P, never, never, T>
> {
  /** What must all be held. */
  readonly values: readonly unknown[];

  constructor(extractor: ExtractorLike<V, P>, values: Iterable<T>) {
    const own = ownOperands(values);
    super(extractor, new HoldingMatcher('holdsAll', own));
    this.values = own;
  }
}

/** Passes an array or Set that holds at least one of `values`. */
export class ContainsAnyFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<
  V,
  Need<P, never, never, T>
> {
  /** Of which one must be held. */
  readonly values: readonly unknown[];

  constructor(extractor: ExtractorLike<V, P>, values: Iterable<T>) {
    const own = ownOperands(values);
    super(extractor, new HoldingMatcher('holdsAny', own));
    this.values = own;
  }
}
