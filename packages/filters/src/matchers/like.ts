import { NO_SLOTS, ValueRange, sizeOf, type SlotIndex, type Slots } from '@trl/index';
import { parseLike, type LikePattern } from './like-pattern.js';
import { literal } from './literal.js';
import { costOfEachValue, costOfIntersecting, testEachValue, type Matcher } from './matcher.js';

/** Passes the strings that match a LIKE pattern. */
export class LikeMatcher implements Matcher {
  readonly parsed: LikePattern;
  readonly identity: readonly [pattern: string | null, escape: string | undefined, ignoreCase: boolean];
  /** Where every match lies, if the pattern starts with a literal. */
  readonly range: ValueRange | undefined;

  constructor(pattern: string | null, escape: string | undefined, ignoreCase: boolean) {
    this.parsed = parseLike(pattern, escape, ignoreCase);
    this.identity = [pattern, escape, ignoreCase];
    this.range = this.parsed.prefix === '' ? undefined : ValueRange.startingWith(this.parsed.prefix);
  }

  get kind(): string {
    return 'like';
  }

  passes(value: unknown): boolean {
    return typeof value === 'string' && this.parsed.matches(value);
  }

  describe(subject: string): string {
    const [pattern, escape, ignoreCase] = this.identity;
    const escapeClause = escape === undefined ? '' : ` escape ${literal(escape)}`;
    return `${subject} ${ignoreCase ? 'ilike' : 'like'} ${literal(pattern)}${escapeClause}`;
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
