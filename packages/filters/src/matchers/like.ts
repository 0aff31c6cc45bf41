import { NO_SLOTS, ValueRange, cluesTo, sizeOf, type Clues, type SlotIndex, type Slots } from '@trl/index';
import { parseLike, prefixPattern, type LikePattern } from './like-pattern.js';
import { literal } from './literal.js';
import { costOfIntersecting } from './matcher.js';
import { TextMatcher } from './text.js';

/** Passes the strings that match a pattern. */
export abstract class PatternMatcher extends TextMatcher {
  readonly parsed: LikePattern;
  /** Where every match lies, if the pattern starts with a literal. */
  readonly range: ValueRange | undefined;

  constructor(parsed: LikePattern) {
    super();
    this.parsed = parsed;
    this.range = parsed.prefix === '' ? undefined : ValueRange.startingWith(parsed.prefix);
  }

  passes(value: unknown): boolean {
    return typeof value === 'string' && this.parsed.matches(value);
  }

  override get needsNoCheck(): boolean {
    const { runs, ignoreCase } = this.parsed;
    const isPrefix = runs.length === 2 && runs[0].length === 1 && runs[1].length === 1 && runs[1][0] === '';
    return ignoreCase && isPrefix && this.clues.provesPrefix;
  }

  override estimate(index: SlotIndex): number {
    const slots = this.#lentBy(index);
    return slots === undefined ? Math.min(super.estimate(index), this.#countInRange(index)) : sizeOf(slots);
  }

  override cost(index: SlotIndex): number {
    const slots = this.#lentBy(index);
    return slots === undefined ? super.cost(index) : costOfIntersecting(index, slots);
  }

  override lookUp(index: SlotIndex, tick?: () => void): Slots {
    return this.#lentBy(index) ?? super.lookUp(index, tick);
  }

  protected override costOfTesting(index: SlotIndex): number {
    return Math.min(
      super.costOfTesting(index),
      index.irregular.slots.size === 0 ? this.#countInRange(index) : Infinity,
    );
  }

  protected findClues(): Clues {
    const { runs } = this.parsed;
    const parts: string[] = [];
    for (const run of runs) for (const text of run) parts.push(text);
    return cluesTo(parts.shift()!, parts);
  }

  /** The slots that pass, if the index has just those together. */
  #lentBy(index: SlotIndex): Slots | undefined {
    const { plan, prefix } = this.parsed;
    if (plan === 'nothing') return NO_SLOTS;
    if (plan === 'exact') return index.slotsOf(prefix);
    return plan === 'prefix' ? index.sorted?.within(this.range) : undefined;
  }

  #countInRange({ sorted }: SlotIndex): number {
    return this.range && sorted ? sorted.countWithin(this.range) : Infinity;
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
