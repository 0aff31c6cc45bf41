import { remember, type ExtractorLike, type Need } from '@trl/extractors';
import { EqualMatcher } from '../matchers/equal.js';
import { ExtractorFilter } from './base-filter.js';

/** Passes when the extracted value equals `value` as a whole. */
export class EqualsFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<
  V,
  Need<P, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new EqualMatcher(remember(value)));
  }

  /** What the extracted value must equal. */
  get value(): unknown {
    return this.valueNode.matcher.identity;
  }
}

/** Passes when the extracted value does not equal `value`. Null is not equal to 5. */
export class NotEqualsFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<
  V,
  Need<P, T>
> {
  constructor(extractor: ExtractorLike<V, P>, value: T) {
    super(extractor, new EqualMatcher(remember(value)), true);
  }

  /** What the extracted value must not equal. */
  get value(): unknown {
    return this.valueNode.matcher.identity;
  }
}

/** Passes when the extracted value is null, undefined or missing. */
export class IsNullFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P>> {
  constructor(extractor: ExtractorLike<V, P>) {
    super(extractor, new EqualMatcher(null));
  }
}

/** Passes when the extracted value is not null, undefined or missing. */
export class IsNotNullFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P>> {
  constructor(extractor: ExtractorLike<V, P>) {
    super(extractor, new EqualMatcher(null), true);
  }
}
