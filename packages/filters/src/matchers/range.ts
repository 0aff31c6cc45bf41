import { Kind, kindOf } from '@trl/extractors';
import {
  NO_VALUE,
  ValueRange,
  disjointUnion,
  sizeOf,
  slotsWhere,
  type Bound,
  type PostingTree,
  type SlotIndex,
  type Slots,
} from '@trl/index';
import { literal } from './literal.js';
import { SLOT_COST, costOfEachValue, testEachValue, type Matcher } from './matcher.js';

/** A range of at most this many distinct values is counted exactly. */
const NARROW_RANGE = 32;
const SAMPLE_SIZE = 128;
/** With fewer hits than this, a sample says too little about the range. */
const TELLING_HITS = 4;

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

  passes(value: unknown): boolean {
    const min = this.#min;
    if (typeof value === 'number' && min === min) return (+(value >= min) & +(value <= this.#max)) === 1;
    return this.range.includes(value);
  }

  /** The matcher that passes what both do, or undefined if nothing does. */
  intersect(other: RangeMatcher): RangeMatcher | undefined {
    const common = this.range.intersect(other.range);
    if (common === ValueRange.EMPTY) return undefined;
    const given = (bound: Bound): Bound | null =>
      [this.low, this.high, other.low, other.high].includes(bound) ? bound : null;
    const [low, high] = [given(common.low), given(common.high)];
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

  estimate(index: SlotIndex, limit: number): number {
    return index.tree ? estimateRange(index, index.tree, this.range, limit) : sample(index, this.range).estimate;
  }

  cost(index: SlotIndex, limit: number): number {
    return index.tree ? this.estimate(index, limit / SLOT_COST) * SLOT_COST : costOfEachValue(index);
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    if (!index.tree) return testEachValue(index, this, tick);
    const found: Slots[] = index.tree.postingsIn(this.range);
    if (index.irregular.slots.size > 0 && kindOf(this.range.low.value) >= Kind.array) {
      found.push(slotsWhere(index, index.irregular.slots, (value) => this.passes(value)));
    }
    return disjointUnion(found);
  }
}

/** The tree cannot count a range, so a wide one is sampled, and any other is walked until it exceeds `limit`. */
export function estimateRange(index: SlotIndex, tree: PostingTree, range: ValueRange, limit: number): number {
  const first = tree.postingsIn(range, NARROW_RANGE);
  const counted = totalSize(first);
  if (first.length < NARROW_RANGE || counted > limit) return counted;
  const { hits, estimate } = sample(index, range);
  return hits >= TELLING_HITS ? Math.max(estimate, counted) : totalSize(tree.postingsIn(range, limit));
}

function sample({ column }: SlotIndex, range: ValueRange): { hits: number; estimate: number } {
  const stride = Math.ceil(column.length / SAMPLE_SIZE) | 1;
  let hits = 0;
  for (let slot = 0; slot < column.length; slot += stride) {
    if (range.includes(column[slot]) && column[slot] !== NO_VALUE) hits++;
  }
  return { hits, estimate: hits * stride };
}

function totalSize(postings: readonly Slots[]): number {
  let total = 0;
  for (const posting of postings) total += sizeOf(posting);
  return total;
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
