import { checkFlag, describeValue, type ExtractorLike, type Need } from '@trl/extractors';
import type { LikePlan } from '../matchers/like-pattern.js';
import { LikeMatcher } from '../matchers/like.js';
import { RegexMatcher } from '../matchers/regex.js';
import { ExtractorFilter } from './extractor-filter.js';

/** Passes a string that matches `pattern` as a whole, where `%` is any run of characters and `_` one code point. */
export class LikeFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P, never, string>> {
  /** A null pattern matches nothing. */
  readonly pattern: string | null;
  /** The character that makes the next one literal. There is none by default. */
  readonly escape: string | undefined;
  /** Whether case is ignored, by Unicode's simple case folding. */
  readonly ignoreCase: boolean;

  constructor(extractor: ExtractorLike<V, P>, pattern: string | null, escape?: string | null, ignoreCase = false) {
    if (pattern != null && typeof pattern !== 'string') {
      throw new TypeError(`A LIKE pattern must be a string, but got ${describeValue(pattern)}.`);
    }
    if (escape != null && (typeof escape !== 'string' || !/^.$/su.test(escape))) {
      throw new RangeError(`A LIKE escape must be one character, but got ${describeValue(escape)}.`);
    }
    checkFlag(ignoreCase, 'ignoreCase');
    super(extractor, new LikeMatcher(pattern ?? null, escape ?? undefined, ignoreCase));
    this.pattern = pattern ?? null;
    this.escape = escape ?? undefined;
    this.ignoreCase = ignoreCase;
  }

  /** The way of matching that was chosen for the pattern. */
  get plan(): LikePlan {
    return (this.valueNode.matcher as LikeMatcher).parsed.plan;
  }
}

/** Passes a string that `regExp.test` accepts. The `g` and `y` flags keep no state between strings. */
export class RegexFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P, never, string>> {
  /** The expression as given. */
  readonly regExp: RegExp;

  constructor(extractor: ExtractorLike<V, P>, regExp: RegExp) {
    if (!(regExp instanceof RegExp)) throw new TypeError(`Expected a RegExp, but got ${describeValue(regExp)}.`);
    super(extractor, new RegexMatcher(regExp));
    this.regExp = regExp;
  }
}
