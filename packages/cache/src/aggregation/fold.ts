// Aggregates are folded a batch of slots at a time, so that each step is one tight loop over one column. A fold keeps
// its state for all groups together, in arrays by group; without a `groupBy` there is only group 0.
import type { Entry, ValueExtractor } from '@trl/extractors';
import type { Bitset, Column, SlotIndex } from '@trl/index';
import { slotReader } from '../sorting/slot-reader.js';

/** @internal What a fold reads. */
export interface Rows {
  /** By slot. Without columns, a slot may hold another entry in the next batch. */
  readonly entries: readonly (Entry | undefined)[];
  /** How many rows there will be, or 0 if that is not known. */
  readonly size: number;
  /** Whether the rows are one group, of exactly `size`. */
  readonly isOneGroup: boolean;
  /** The slots of the one group, unless they are few. */
  bitset(): Bitset | undefined;
  /** To be called before each step that may be slow. */
  readonly tick: (() => void) | undefined;
  columnOf(extractor: ValueExtractor): Column | undefined;
  /** An index whose inverse has just these rows, each under what `extractor` reads from it. */
  indexOfAll(extractor: ValueExtractor): SlotIndex | undefined;
}

/** @internal The first `size` of `slots`, which ascend, and the group of each. Every group is less than `groupCount`. */
export interface Batch {
  readonly slots: readonly number[];
  readonly groups: readonly number[];
  readonly size: number;
  readonly groupCount: number;
}

/** @internal One run of an aggregator. */
export interface Fold {
  /** Missing if the result is known without the rows. */
  readonly add?: (batch: Batch) => void;
  finish(group: number): unknown;
}

/** @internal Starts a run. */
export interface FoldMaker {
  (rows: Rows): Fold;
  /** Present if the result follows from the sum of some numbers, and how many they are. */
  readonly sums?: { readonly extractor: ValueExtractor; readonly result: (sum: number, count: number) => unknown };
}

/** @internal Reads the stored value that `extractor` gives for a slot. */
export function readerOf(rows: Rows, extractor: ValueExtractor): (slot: number) => unknown {
  const read = slotReader(rows.entries, extractor, rows.columnOf(extractor));
  const { tick } = rows;
  return tick ? (slot) => (tick(), read(slot)) : read;
}

/** @internal A fold that keeps one state for each group, and takes in a slot at a time. */
export function bySlot<S>(start: () => S, add: (state: S, slot: number) => void, finish: (state: S) => unknown): Fold {
  const states: S[] = [];
  return {
    add({ slots, groups, size, groupCount }) {
      while (states.length < groupCount) states.push(start());
      for (let i = 0; i < size; i++) add(states[groups[i]], slots[i]);
    },
    finish: (group) => finish(group < states.length ? states[group] : start()),
  };
}

/** @internal `byGroup`, or a copy of it with more zeros, so that it has room for `groupCount` groups. */
export function withRoom(byGroup: Float64Array, groupCount: number): Float64Array {
  if (groupCount <= byGroup.length) return byGroup;
  const longer = new Float64Array(2 * groupCount);
  longer.set(byGroup);
  return longer;
}
