import {
  Bitset,
  disjointUnion,
  inMemoryOrder,
  sizeOf,
  slotsWhere,
  type SlotIndex,
  type Slots,
  type ValueRange,
} from '@trl/index';
import { probe, type ValueTest } from './probe.js';

/** A test of one extracted value, together with the way that an index answers it. The two must agree exactly. */
export interface Matcher extends ValueTest {
  /** Names the code that `passes` runs, so that a compiled scan only ever meets one implementation. */
  readonly kind: string;
  /** Equal, by `valuesEqual`, for equal matchers of one kind. */
  readonly identity: unknown;
  /** Where every value that passes lies, if that is known. */
  readonly range?: ValueRange;
  /** The test as CohQL. */
  describe(subject: string): string;
  /** Roughly how many slots pass. There is no need to count past `limit`. */
  estimate(index: SlotIndex, limit: number): number;
  /** What `lookUp` costs, in probes of the column. There is no need to count past `limit`. */
  cost(index: SlotIndex, limit: number): number;
  /** The slots that pass. `tick` is to be called before each test of a value, which may be slow. */
  lookUp(index: SlotIndex, tick?: () => void): Slots;
}

/** What it costs, in probes of the column, to test one slot against a bitset. */
const SIFT_COST = 1 / 3;
/** A bitset that covers this many slots takes as long to make as one probe. */
const SLOTS_CLEARED_IN_A_PROBE = 800;
/** What it costs, in probes of the column, to visit one distinct value. */
const VALUE_COST = 8;
/** The same in an ordered index, where the end of the value's slots has to be found. */
const ORDERED_VALUE_COST = 300;

/** What it costs, in probes of the column, to bring one slot into a union and intersect with it. */
export const UNION_COST = 1;

/** What it costs, in probes of the column, to find one value's slots. */
export const SEARCH_COST = 10;
/** The same in an ordered index. */
const ORDERED_SEARCH_COST = 60;

/** The cost of finding the slots of so many values. */
export function costOfSearching(index: SlotIndex, values: number): number {
  return values * (index.sorted ? ORDERED_SEARCH_COST : SEARCH_COST);
}

/** The cost of intersecting with `slots`. A bitset is intersected as it is, which never costs more than probing. */
export function costOfIntersecting(index: SlotIndex, slots: Slots): number {
  return slots instanceof Bitset ? 0 : costOfSifting(index, sizeOf(slots));
}

/** The cost of intersecting with so many slots that are not in a bitset. */
export function costOfSifting(index: SlotIndex, size: number): number {
  return size * SIFT_COST + index.column.length / SLOTS_CLEARED_IN_A_PROBE;
}

/**
 * The way to answer any matcher: test each distinct value once if they are few, and otherwise pass over the column,
 * since visiting many would jump about in memory. `tick` is called before each test.
 */
export function testEachValue(index: SlotIndex, matcher: Matcher, tick?: () => void): Slots {
  const { table, sorted, irregular } = index;
  const inRange = matcher.range && irregular.slots.size === 0 ? sorted?.within(matcher.range) : undefined;
  const slots = inRange ?? table.live;
  table.rowsRead += Math.min(slots.size, costOfVisiting(index));
  if (slots.size <= costOfVisiting(index)) return probe(index, matcher, inMemoryOrder(slots), tick);
  const found = [slotsWhere(index, irregular.slots, (value) => matcher.passes(value))];
  index.inverse.forEach((holders, value) => {
    tick?.();
    if (matcher.passes(value)) found.push(holders);
  }, matcher.range);
  return disjointUnion(found);
}

/** The cost of `testEachValue`. */
export function costOfEachValue(index: SlotIndex): number {
  return Math.min(costOfVisiting(index), index.table.size);
}

function costOfVisiting({ inverse, sorted, irregular }: SlotIndex): number {
  return inverse.distinctCount * (sorted ? ORDERED_VALUE_COST : VALUE_COST) + irregular.slots.size;
}
