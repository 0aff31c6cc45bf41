import { disjointUnion, slotsWhere, type SlotIndex, type Slots } from '@trl/index';

/** A test of one extracted value, together with the way that an index answers it. The two must agree exactly. */
export interface Matcher {
  /** Names the code that `passes` runs, so that a compiled scan only ever meets one implementation. */
  readonly kind: string;
  /** Equal, by `valuesEqual`, for equal matchers of one kind. */
  readonly identity: unknown;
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

/** The way to answer any matcher: test each distinct value once. `tick` is called before each test. */
export function testEachValue(index: SlotIndex, matcher: Matcher, tick?: () => void): Slots {
  const found = [slotsWhere(index, index.irregular.slots, (value) => matcher.passes(value))];
  index.postings.forEach((posting, value) => {
    tick?.();
    if (matcher.passes(value)) found.push(posting);
  });
  return disjointUnion(found);
}

/** The cost of `testEachValue`. */
export function costOfEachValue(index: SlotIndex): number {
  return (index.postings.size + index.irregular.slots.size) * SLOT_COST;
}
