import { ValueMap, describeValue, isObject } from '@trl/extractors';
import { Bitset, type SlotTable } from '@trl/index';
import type { Pairs } from './pairs.js';

/** What `replaceAll` did, in numbers of keys. */
export interface ReplaceCounts {
  readonly inserted: number;
  readonly updated: number;
  readonly deleted: number;
  readonly unchanged: number;
}

/** Whether a row is unchanged. */
export type Sameness = (stored: never, fresh: never) => unknown;

/** How some pairs differ from what a table holds. */
export interface Difference {
  /** The places of the pairs that are new or changed. */
  readonly written: readonly number[];
  /** For each pair, the slot that holds the same value already. Undefined if it is written, or if its key comes again. */
  readonly kept: readonly (number | undefined)[];
  /** The slots whose keys are not among the pairs. */
  readonly unwanted: readonly number[];
  readonly counts: ReplaceCounts;
}

/** Compares `pairs` with `table`, by `same`. Of pairs with one key, the last counts. */
export function differenceOf(table: SlotTable, { keys, values }: Pairs, same: Sameness): Difference {
  const wanted = Bitset.withCapacity(table.entries.length);
  const newKeys = new ValueMap<true>();
  const written: number[] = [];
  const kept = slotsInTurn(table, keys);
  for (let i = keys.length - 1; i >= 0; i--) {
    const slot = kept[i];
    kept[i] = undefined;
    if (slot === undefined) {
      if (!newKeys.get(keys[i])) written.push(i);
      newKeys.set(keys[i], true);
    } else if (!wanted.has(slot)) {
      wanted.add(slot);
      if (checkVerdict(same(table.values[slot] as never, values[i] as never))) kept[i] = slot;
      else written.push(i);
    }
  }
  const unwanted = table.live.andNot(wanted).toArray();
  const updated = written.length - newKeys.size;
  const counts = { inserted: newKeys.size, updated, deleted: unwanted.length, unchanged: wanted.size - updated };
  return { written: written.reverse(), kept, unwanted, counts };
}

/** The slot of each key. A source mostly gives its rows in the same order each time, which spares hashing their keys. */
function slotsInTurn(table: SlotTable, keys: readonly unknown[]): (number | undefined)[] {
  const slots = new Array<number | undefined>(keys.length);
  let next = 0;
  let isInTurn = true;
  for (let i = 0; i < keys.length; i++) {
    const isNext: boolean = isInTurn && next < table.keys.length && table.keys[next] === keys[i];
    const slot: number | undefined = (slots[i] = isNext ? next : table.slotOf(keys[i]));
    if (slot === undefined) continue;
    isInTurn = slot === next;
    next = slot + 1;
  }
  return slots;
}

/** The promise of an asynchronous function would pass for true, and no row would ever change. */
export function checkVerdict(verdict: unknown): unknown {
  if (isObject(verdict)) throw new TypeError(`same must give true or false, but gave ${describeValue(verdict)}.`);
  return verdict;
}
