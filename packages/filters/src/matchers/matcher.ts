import { disjointUnion, slotsWhere, type SlotIndex, type Slots, type ValueRange } from '@trl/index';

/** A value passes just if it is `===` to `same`; or a number passes just if it lies from `min` to `max`. */
export type Shortcut = { readonly same: string | boolean } | { readonly min: number; readonly max: number };

/** A test of one extracted value, together with the way that an index answers it. The two must agree exactly. */
export interface Matcher {
  /** Names the code that `passes` runs, so that a compiled scan only ever meets one implementation. */
  readonly kind: string;
  /** Equal, by `valuesEqual`, for equal matchers of one kind. */
  readonly identity: unknown;
  /** What a compiled scan may test in place of a call to `passes`. */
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

/** What it costs, in probes of the column, to bring one slot of a posting into a result. */
export const SLOT_COST = 2;

/** What it costs, in probes of the column, to find one value's posting. */
export const SEARCH_COST = 10;

/** The way to answer any matcher: test each distinct value once, or each in `range`. `tick` is called before each test. */
export function testEachValue(index: SlotIndex, matcher: Matcher, tick?: () => void, range?: ValueRange): Slots {
  const found = [slotsWhere(index, index.irregular.slots, (value) => matcher.passes(value))];
  index.inverse.forEach((slots, value) => {
    tick?.();
    if (matcher.passes(value)) found.push(slots);
  }, range);
  return disjointUnion(found);
}

/** The cost of `testEachValue`. */
export function costOfEachValue(index: SlotIndex): number {
  return (index.inverse.distinctCount + index.irregular.slots.size) * SLOT_COST;
}
