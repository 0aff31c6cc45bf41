import { NO_SLOTS, ValueRange, disjointUnion, sizeOf, type SlotIndex, type Slots } from '@trl/index';
import { parseLike, type LikePattern } from './like-pattern.js';
import { literal } from './literal.js';
import { SLOT_COST, costOfEachValue, testEachValue, type Matcher } from './matcher.js';
import { estimateRange } from './range.js';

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

  estimate(index: SlotIndex, limit: number): number {
    if (this.#isOneLookup) return sizeOf(this.lookUp(index));
    return this.range && index.tree ? estimateRange(index, index.tree, this.range, limit) : index.table.size;
  }

  cost(index: SlotIndex, limit: number): number {
    const isSearched = this.#isOneLookup || (this.range && index.tree);
    return isSearched ? this.estimate(index, limit / SLOT_COST) * SLOT_COST : costOfEachValue(index);
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    const { plan, prefix } = this.parsed;
    const { range } = this;
    if (this.#isOneLookup) return plan === 'exact' ? index.slotsOf(prefix) : NO_SLOTS;
    if (!range || !index.tree) return testEachValue(index, this, tick);
    if (plan === 'prefix') return disjointUnion(index.tree.postingsIn(range));
    const found: Slots[] = [];
    index.tree.walk(prefix, false, (value, posting) => {
      tick?.();
      if (this.passes(value)) found.push(posting);
      return !range.isAbove(value);
    });
    return disjointUnion(found);
  }

  get #isOneLookup(): boolean {
    return this.parsed.plan === 'exact' || this.parsed.plan === 'nothing';
  }
}
