import { checkFlag, describeValue, isRegExp, type ExtractorLike, type Need } from '@trl/extractors';
import type { LikePlan } from '../matchers/like-pattern.js';
import { LikeMatcher, StartsWithMatcher } from '../matchers/like.js';
import { RegexMatcher } from '../matchers/regex.js';
import { SearchMatcher } from '../matchers/search.js';
import { ExtractorFilter } from './base-filter.js';

/** Passes a string that matches `pattern` as a whole, where `%` is any run of characters and `_` one code point. */
export class LikeFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P, never, string>> {
  /** A null pattern matches nothing. */
  readonly pattern: string | null;
  /** The character that makes the next one literal. There is none by default. */
  readonly escape: string | undefined;
  /** Whether case is ignored, by Unicode's simple case folding. */
  readonly ignoreCase: boolean;

  /** With no escape character, `ignoreCase` may come third. */
  constructor(extractor: ExtractorLike<V, P>, pattern: string | null, ignoreCase: boolean);
  constructor(extractor: ExtractorLike<V, P>, pattern: string | null, escape?: string | null, ignoreCase?: boolean);
  constructor(
    extractor: ExtractorLike<V, P>,
    pattern: string | null,
    third?: string | boolean | null,
    fourth?: boolean,
  ) {
    const isFlagThird = typeof third === 'boolean' && fourth === undefined;
    const [escape, ignoreCase = false] = isFlagThird ? [null, third] : [third, fourth];
    if (pattern != null) checkText(pattern, 'A LIKE pattern');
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

/** Passes a string that starts with `text`, in which `%` and `_` are ordinary characters. */
export class StartsWithFilter<V = unknown, P extends string = never> extends ExtractorFilter<
  V,
  Need<P, never, string>
> {
  /** What the string must start with. */
  readonly text: string;
  /** Whether case is ignored, by Unicode's simple case folding. */
  readonly ignoreCase: boolean;

  constructor(extractor: ExtractorLike<V, P>, text: string, ignoreCase = false) {
    checkText(text, 'A prefix');
    checkFlag(ignoreCase, 'ignoreCase');
    super(extractor, new StartsWithMatcher(text, ignoreCase));
    this.text = text;
    this.ignoreCase = ignoreCase;
  }
}

/** Passes a string that holds every word of `text` somewhere, ignoring case and accents. With no words, any string. */
export class SearchFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P, never, string>> {
  /** The words, with white space between them. */
  readonly text: string;

  constructor(extractor: ExtractorLike<V, P>, text: string) {
    checkText(text, 'The text to search for');
    super(extractor, new SearchMatcher(text));
    this.text = text;
  }
}

/** Passes a string that `regExp.test` accepts. The `g` and `y` flags keep no state between strings. */
export class RegexFilter<V = unknown, P extends string = never> extends ExtractorFilter<V, Need<P, never, string>> {
  /** The expression as given. */
  readonly regExp: RegExp;

  constructor(extractor: ExtractorLike<V, P>, regExp: RegExp) {
    if (!isRegExp(regExp)) throw new TypeError(`Expected a RegExp, but got ${describeValue(regExp)}.`);
    super(extractor, new RegexMatcher(regExp));
    this.regExp = regExp;
  }
}

function checkText(text: unknown, what: string): void {
  if (typeof text !== 'string') throw new TypeError(`${what} must be a string, but got ${describeValue(text)}.`);
}
