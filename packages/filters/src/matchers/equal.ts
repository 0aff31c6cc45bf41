import { ValueMap, valuesEqual } from '@trl/extractors';
import { disjointUnion, sizeOf, slotsEqualTo, type SlotIndex, type Slots } from '@trl/index';
import { literal, literalList } from './literal.js';
import { SEARCH_COST, UNION_COST, costOfIntersecting, type Matcher, type Shortcut } from './matcher.js';

/** Passes one value. */
export class EqualMatcher implements Matcher {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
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
    const { value } = this;
    if (typeof value === 'string' || typeof value === 'boolean') return { same: value };
    return typeof value === 'number' && value === value ? { min: value, max: value } : undefined;
  }

  passes(value: unknown): boolean {
    const own = this.value;
    if (typeof own === 'string') return typeof value === 'string' && value === own;
    if (typeof own === 'boolean') return value === own;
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
    return slotsEqualTo(index, this.value);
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

  estimate(index: SlotIndex, limit: number): number {
    let count = 0;
    for (let i = 0; i < this.values.length && count <= limit; i++) count += sizeOf(slotsEqualTo(index, this.values[i]));
    return count;
  }

  cost(index: SlotIndex, limit: number): number {
    const searches = this.values.length * SEARCH_COST;
    return searches > limit ? searches : searches + this.estimate(index, limit / UNION_COST) * UNION_COST;
  }

  lookUp(index: SlotIndex): Slots {
    return disjointUnion(this.values.map((value) => slotsEqualTo(index, value)));
  }
}

/** The values that `matcher` passes, if it is no more than a list of them. */
export function listedValues(matcher: Matcher): readonly unknown[] | undefined {
  return matcher instanceof EqualMatcher || matcher instanceof OneOfMatcher ? matcher.values : undefined;
}
