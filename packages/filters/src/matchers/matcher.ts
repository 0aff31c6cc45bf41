import { Bitset, disjointUnion, sizeOf, slotsWhere, type SlotIndex, type Slots, type ValueRange } from '@trl/index';

/** A value passes just if it is `===` to `same`; or a number passes just if it lies from `min` to `max`. */
export type Shortcut = { readonly same: string | boolean } | { readonly min: number; readonly max: number };

/** A test of one extracted value, together with the way that an index answers it. The two must agree exactly. */
export interface Matcher {
  /** Names the code that `passes` runs, so that a compiled scan only ever meets one implementation. */
  readonly kind: string;
  /** Equal, by `valuesEqual`, for equal matchers of one kind. */
  readonly identity: unknown;
  /** Where every value that passes lies, if that is known. */
  readonly range?: ValueRange;
  /** What a loop may test in place of a call to `passes`. */
  readonly shortcut?: Shortcut;
  /** Never throws. */
  passes(value: unknown): boolean;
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
const VALUE_COST = 2;

/** What it costs, in probes of the column, to bring one slot into a union and intersect with it. */
export const UNION_COST = 1;

/** What it costs, in probes of the column, to find one value's slots. */
export const SEARCH_COST = 10;

/** The cost of intersecting with `slots`. A bitset is intersected as it is, which never costs more than probing. */
export function costOfIntersecting(index: SlotIndex, slots: Slots): number {
  return slots instanceof Bitset ? 0 : sizeOf(slots) * SIFT_COST + index.column.length / SLOTS_CLEARED_IN_A_PROBE;
}

/** The way to answer any matcher: test each distinct value once, or each in its range. `tick` is called before each test. */
export function testEachValue(index: SlotIndex, matcher: Matcher, tick?: () => void): Slots {
  const found = [slotsWhere(index, index.irregular.slots, (value) => matcher.passes(value))];
  index.inverse.forEach((slots, value) => {
    tick?.();
    if (matcher.passes(value)) found.push(slots);
  }, matcher.range);
  return disjointUnion(found);
}

/** The cost of `testEachValue`. */
export function costOfEachValue(index: SlotIndex): number {
  return (index.inverse.distinctCount + index.irregular.slots.size) * VALUE_COST;
}
