import { NO_SLOTS, ValueRange, sizeOf, type SlotIndex, type Slots } from '@trl/index';
import { parseLike, prefixPattern, type LikePattern } from './like-pattern.js';
import { literal } from './literal.js';
import { costOfEachValue, costOfIntersecting, testEachValue, type Matcher } from './matcher.js';

/** Passes the strings that match a pattern. */
export abstract class PatternMatcher implements Matcher {
  abstract readonly kind: string;
  abstract readonly identity: unknown;
  readonly parsed: LikePattern;
  /** Where every match lies, if the pattern starts with a literal. */
  readonly range: ValueRange | undefined;

  constructor(parsed: LikePattern) {
    this.parsed = parsed;
    this.range = parsed.prefix === '' ? undefined : ValueRange.startingWith(parsed.prefix);
  }

  abstract describe(subject: string): string;

  passes(value: unknown): boolean {
    return typeof value === 'string' && this.parsed.matches(value);
  }

  estimate(index: SlotIndex): number {
    if (this.#isOneLookup) return sizeOf(this.lookUp(index));
    return this.range && index.sorted ? index.sorted.within(this.range).size : index.table.size;
  }

  cost(index: SlotIndex): number {
    if (this.#isOneLookup || (this.parsed.plan === 'prefix' && index.sorted))
      return costOfIntersecting(index, this.lookUp(index));
    return Math.min(this.estimate(index), costOfEachValue(index));
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    const { plan, prefix } = this.parsed;
    if (this.#isOneLookup) return plan === 'exact' ? index.slotsOf(prefix) : NO_SLOTS;
    if (plan === 'prefix' && index.sorted) return index.sorted.within(this.range);
    return testEachValue(index, this, tick);
  }

  get #isOneLookup(): boolean {
    return this.parsed.plan === 'exact' || this.parsed.plan === 'nothing';
  }
}

/** Passes the strings that match a LIKE pattern. */
export class LikeMatcher extends PatternMatcher {
  readonly identity: readonly [pattern: string | null, escape: string | undefined, ignoreCase: boolean];

  constructor(pattern: string | null, escape: string | undefined, ignoreCase: boolean) {
    super(parseLike(pattern, escape, ignoreCase));
    this.identity = [pattern, escape, ignoreCase];
  }

  get kind(): string {
    return 'like';
  }

  describe(subject: string): string {
    const [pattern, escape, ignoreCase] = this.identity;
    const escapeClause = escape === undefined ? '' : ` escape ${literal(escape)}`;
    return `${subject} ${ignoreCase ? 'ilike' : 'like'} ${literal(pattern)}${escapeClause}`;
  }
}

/** Passes the strings that start with a text. */
export class StartsWithMatcher extends PatternMatcher {
  readonly identity: readonly [text: string, ignoreCase: boolean];

  constructor(text: string, ignoreCase: boolean) {
    super(prefixPattern(text, ignoreCase));
    this.identity = [text, ignoreCase];
  }

  get kind(): string {
    return 'startsWith';
  }

  describe(subject: string): string {
    const [text, ignoreCase] = this.identity;
    return `${subject} starts with ${literal(text)}${ignoreCase ? ' ignoring case' : ''}`;
  }
}
