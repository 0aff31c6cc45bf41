import { Kind, isDate, kindOf } from '@trl/extractors';
import {
  NO_VALUE,
  ValueRange,
  disjointUnion,
  slotsWhere,
  slotsWithin,
  type Bound,
  type SlotIndex,
  type Slots,
} from '@trl/index';
import { literal } from './literal.js';
import { costOfEachValue, costOfSifting, testEachValue, type Matcher } from './matcher.js';
import type { Shortcut } from './probe.js';

const SAMPLE_SIZE = 128;

/** Passes the values between two bounds, one of which may be missing. */
export class RangeMatcher implements Matcher {
  readonly low: Bound | null;
  readonly high: Bound | null;
  readonly range: ValueRange;
  /** The bounds as doubles, for the commonest test of all. `NaN` unless both are numbers. */
  readonly #min: number;
  readonly #max: number;

  constructor(low: Bound | null, high: Bound | null) {
    this.low = low;
    this.high = high;
    this.range = ValueRange.of(low, high);
    const { low: from, high: to } = this.range;
    const isNumeric = typeof from.value === 'number' && typeof to.value === 'number';
    this.#min = isNumeric ? firstInside(from, 1) : NaN;
    this.#max = isNumeric ? firstInside(to, -1) : NaN;
  }

  get kind(): string {
    return 'range';
  }

  get identity(): unknown {
    return [this.low, this.high];
  }

  get shortcut(): Shortcut | undefined {
    if (!Number.isNaN(this.#min)) return { min: this.#min, max: this.#max, areDates: false };
    const { low, high } = this.range;
    if (!isDate(low.value) || !isDate(high.value)) return undefined;
    const [min, max] = [low.value.getTime(), high.value.getTime()];
    return { min: low.inclusive ? min : min + 1, max: high.inclusive ? max : max - 1, areDates: true };
  }

  passes(value: unknown): boolean {
    const min = this.#min;
    if (typeof value === 'number' && min === min) return (+(value >= min) & +(value <= this.#max)) === 1;
    return this.range.includes(value);
  }

  /** The matcher that passes what both do, or undefined if nothing does. */
  intersect(other: RangeMatcher): RangeMatcher | undefined {
    const common = this.range.intersect(other.range);
    if (common === ValueRange.EMPTY) return undefined;
    const [low, high] = [common.low.given ?? null, common.high.given ?? null];
    // Neither is given when the given bounds are the very ends of their kind.
    return low || high ? new RangeMatcher(low, high) : this;
  }

  describe(subject: string): string {
    const { low, high } = this;
    if (low?.inclusive && high?.inclusive) return `${subject} between ${literal(low.value)} and ${literal(high.value)}`;
    const above = low && `${subject} ${low.inclusive ? '>=' : '>'} ${literal(low.value)}`;
    const below = high && `${subject} ${high.inclusive ? '<=' : '<'} ${literal(high.value)}`;
    return above && below ? `(${above} and ${below})` : (above ?? below)!;
  }

  estimate(index: SlotIndex): number {
    return index.sorted ? index.sorted.countWithin(this.range) : estimateBySample(index, this.range);
  }

  cost(index: SlotIndex): number {
    return index.sorted ? costOfSifting(index, index.sorted.countWithin(this.range)) : costOfEachValue(index);
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    if (!index.sorted) return testEachValue(index, this, tick);
    const regular = slotsWithin(index, this.range);
    if (index.irregular.slots.size === 0 || kindOf(this.range.low.value) < Kind.array) return regular;
    return disjointUnion([regular, slotsWhere(index, index.irregular.slots, (value) => this.passes(value))]);
  }
}

function estimateBySample({ column }: SlotIndex, range: ValueRange): number {
  const stride = Math.ceil(column.length / SAMPLE_SIZE) | 1;
  let hits = 0;
  for (let slot = 0; slot < column.length; slot += stride) {
    const value = column.valueAt(slot);
    if (value !== NO_VALUE && range.includes(value)) hits++;
  }
  return hits * stride;
}

const float = new Float64Array(1);
const floatBits = new BigInt64Array(float.buffer);

/** The double nearest to `bound` that is inside it, going up (1) or down (-1). */
function firstInside(bound: Bound, step: 1 | -1): number {
  const value = bound.value as number;
  if (bound.inclusive) return value;
  if (value === 0) return step * Number.MIN_VALUE;
  float[0] = value;
  floatBits[0] += value > 0 === step > 0 ? 1n : -1n;
  return float[0];
}
