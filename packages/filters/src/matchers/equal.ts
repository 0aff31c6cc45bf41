import { ValueMap, isDate, pinned, valuesEqual } from '@trl/extractors';
import { disjointUnion, sizeOf, slotsEqualTo, type SlotIndex, type Slots } from '@trl/index';
import { literal, literalList } from './literal.js';
import { UNION_COST, costOfIntersecting, costOfSearching, type Matcher } from './matcher.js';
import { probe, type Shortcut } from './probe.js';

/** The size of a longer list of values is estimated from so many of them. */
const SAMPLE_SIZE = 32;

/** Passes one value. */
export class EqualMatcher implements Matcher {
  readonly value: unknown;
  /** What is quickest to compare with, of all that equal `value`. */
  readonly #compared: unknown;

  constructor(value: unknown) {
    this.value = value;
    this.#compared = pinned(value);
  }

  get kind(): string {
    return 'equal';
  }

  get identity(): unknown {
    return this.value;
  }

  get values(): readonly unknown[] {
    return [this.value];
  }

  get shortcut(): Shortcut | undefined {
    const value = this.#compared;
    if (typeof value === 'string' || typeof value === 'boolean') return { same: value };
    const areDates = isDate(value);
    const double = areDates ? value.getTime() : value;
    return typeof double === 'number' && double === double ? { min: double, max: double, areDates } : undefined;
  }

  passes(value: unknown): boolean {
    const own = this.#compared;
    if (typeof own === 'string') return typeof value === 'string' && value === own;
    if (typeof own === 'boolean') return value === own;
    if (own == null) return value == null;
    if (typeof own === 'number' && typeof value === 'number') return value === own || (value !== value && own !== own);
    return valuesEqual(value, own);
  }

  describe(subject: string): string {
    return this.value == null ? `${subject} is null` : `${subject} = ${literal(this.value)}`;
  }

  estimate(index: SlotIndex): number {
    return sizeOf(this.lookUp(index));
  }

  cost(index: SlotIndex): number {
    return costOfIntersecting(index, this.lookUp(index));
  }

  lookUp(index: SlotIndex): Slots {
    return slotsEqualTo(index, this.#compared);
  }
}

/** Passes any of some values. */
export class OneOfMatcher implements Matcher {
  /** Without repeats. */
  readonly values: readonly unknown[];
  readonly #members = new ValueMap<true>();

  constructor(values: readonly unknown[]) {
    this.values = values.filter((value) => {
      const { size } = this.#members;
      this.#members.set(value, true);
      return this.#members.size > size;
    });
  }

  get kind(): string {
    return 'oneOf';
  }

  get identity(): unknown {
    return new Set(this.values);
  }

  passes(value: unknown): boolean {
    return this.#members.get(value) === true;
  }

  describe(subject: string): string {
    return `${subject} in ${literalList(this.values)}`;
  }

  estimate(index: SlotIndex): number {
    const { values } = this;
    const stride = Math.ceil(values.length / SAMPLE_SIZE);
    let count = 0;
    for (let i = 0; i < values.length; i += stride) count += sizeOf(slotsEqualTo(index, values[i]));
    return count * stride;
  }

  cost(index: SlotIndex, limit: number): number {
    const searches = costOfSearching(index, this.values.length);
    return searches > limit ? searches : searches + this.estimate(index) * UNION_COST;
  }

  lookUp(index: SlotIndex): Slots {
    const { values } = this;
    if (costOfSearching(index, values.length) > 2 * index.table.size) return probe(index, this, index.table.live);
    return disjointUnion(values.map((value) => slotsEqualTo(index, value)));
  }
}

/** The values that `matcher` passes, if it is no more than a list of them. */
export function listedValues(matcher: Matcher): readonly unknown[] | undefined {
  return matcher instanceof EqualMatcher || matcher instanceof OneOfMatcher ? matcher.values : undefined;
}
