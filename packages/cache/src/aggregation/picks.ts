// The folds that pick some of the values or entries. Of equal values, they pick that of the first slot.
import { ValueMap, compareValues, type Order, type ValueExtractor } from '@trl/extractors';
import { Doubles, Section, leastOf, type SlotIndex } from '@trl/index';
import { Cutoff } from '../sorting/cutoff.js';
import { Leaders } from '../sorting/leaders.js';
import { RowOrder } from '../sorting/row-order.js';
import { firstSlotsOf } from './first-slots.js';
import { bySlot, readerOf, type Fold, type FoldMaker, type Rows } from './fold.js';

/** The least value for a `sign` of -1, and the greatest for 1. */
export function extreme(extractor: ValueExtractor, sign: 1 | -1): FoldMaker {
  return (rows) => {
    const index = rows.indexOfAll(extractor);
    if (index?.sorted) return { finish: () => endOf(index, sign) };
    const form = rows.columnOf(extractor)?.form;
    if (form instanceof Doubles) return extremeOfDoubles(form.doubles, sign, readerOf(rows, extractor));
    const add = (state: { best: unknown }, value: unknown): void => {
      if (state.best === null || compareValues(value, state.best) * sign > 0) state.best = value;
    };
    return overDistinctValues(
      rows,
      extractor,
      () => ({ best: null }),
      add,
      ({ best }) => best,
    );
  };
}

export function distinct(extractor: ValueExtractor): FoldMaker {
  const start = (): { seen: ValueMap<true>; values: unknown[] } => ({ seen: new ValueMap(), values: [] });
  const add = ({ seen, values }: ReturnType<typeof start>, value: unknown): void => {
    seen.set(value, true);
    if (seen.size > values.length) values.push(value);
  };
  return (rows) => overDistinctValues(rows, extractor, start, add, ({ values }) => values);
}

export function top(size: number, order: Order): FoldMaker {
  const rowOrder = new RowOrder(order);
  const { extractor } = rowOrder.lead;
  return (rows) => {
    const read = readerOf(rows, extractor);
    const start = (): Leaders => new Leaders(rowOrder, size);
    const offer = (leaders: Leaders, slot: number): void => leaders.offer(rows.entries[slot]!, read(slot));
    const finish = (leaders: Leaders): unknown => leaders.sorted().map((row) => row.entry);
    const cutoff =
      rows.isOneGroup && size < rows.size ? Cutoff.of(rows.columnOf(extractor), rowOrder, size) : undefined;
    if (!cutoff) return bySlot(start, offer, finish);
    const kept: number[] = [];
    return {
      add: (batch) => cutoff.sieve(batch.slots, 0, batch.size, kept, kept.length),
      finish() {
        const leaders = start();
        cutoff.forEachFinalist(kept, (slot) => offer(leaders, slot));
        return finish(leaders);
      },
    };
  };
}

/** Folds the values that are not null, in a way to which repeats make no difference. */
function overDistinctValues<S>(
  rows: Rows,
  extractor: ValueExtractor,
  start: () => S,
  add: (state: S, value: unknown) => void,
  finish: (state: S) => unknown,
): Fold {
  const read = readerOf(rows, extractor);
  const addSlot = (state: S, slot: number): void => {
    const value = read(slot);
    if (value !== null) add(state, value);
  };
  const firsts = firstSlotsOf(rows, extractor);
  if (!firsts) return bySlot(start, addSlot, finish);
  const state = start();
  for (const slot of firsts) addSlot(state, slot);
  return { finish: () => finish(state) };
}

function endOf(index: SlotIndex, sign: 1 | -1): unknown {
  const values = new Section(index.sorted!, undefined).between(null, undefined);
  if (values.size === 0) return null;
  return index.storedAt(leastOf(index.slotsOf(index.valueAt(sign > 0 ? values.last() : values.first()))));
}

function extremeOfDoubles(doubles: Float64Array, sign: 1 | -1, read: (slot: number) => unknown): Fold {
  const bestSlots = [-1];
  return {
    add({ slots, groups, size, groupCount }) {
      while (bestSlots.length < groupCount) bestSlots.push(-1);
      for (let i = 0; i < size; i++) {
        const score = doubles[slots[i]] * sign;
        const best = bestSlots[groups[i]];
        if (best < 0 ? score === score : score > doubles[best] * sign) bestSlots[groups[i]] = slots[i];
      }
    },
    finish: (group) => (bestSlots[group] < 0 ? null : read(bestSlots[group])),
  };
}
