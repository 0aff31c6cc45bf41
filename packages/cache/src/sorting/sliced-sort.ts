import type { Comparator, Entry } from '@trl/extractors';
import type { Alarm } from '@trl/filters';
import { sortValueAt, type Level, type RowOrder } from './row-order.js';

/** How many items one step of a merge handles. */
const STEP = 256;
/** A column is kept in chunks of 2^12 values, since making one array of a million takes longer than a slice. */
const CHUNK_BITS = 12;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;

/** Work that yields whenever its alarm has rung. */
export type Sliced<T> = Generator<void, T>;

/**
 * Sorts `entries` in place. It sorts positions in columns of sort values, because a million new rows would keep the
 * garbage collector busy for many slices at a stretch.
 */
export function* slicedSort(entries: Entry[], { levels }: RowOrder, alarm: Alarm): Sliced<Entry[]> {
  const columns: unknown[][][] = [];
  for (const level of levels) columns.push(yield* columnOf(entries, level, alarm));
  const compare = (a: number, b: number): number => {
    let result = 0;
    for (let i = 0; result === 0 && i < levels.length; i++) {
      const column = columns[i];
      result = levels[i].compare(column[a >> CHUNK_BITS][a & CHUNK_MASK], column[b >> CHUNK_BITS][b & CHUNK_MASK]);
    }
    return result;
  };
  yield* rearrange(entries, yield* sortedPositions(entries.length, compare, alarm), alarm);
  return entries;
}

function* columnOf(entries: readonly Entry[], level: Level, alarm: Alarm): Sliced<unknown[][]> {
  const chunks: unknown[][] = [];
  for (let i = 0; i < entries.length; i++) {
    if ((i & CHUNK_MASK) === 0) chunks.push(new Array(Math.min(CHUNK_MASK + 1, entries.length - i)));
    chunks[i >> CHUNK_BITS][i & CHUNK_MASK] = sortValueAt(level, entries[i]);
    if (alarm.tick(1)) yield;
  }
  return chunks;
}

/** Moves each `entries[sources[i]]` to `i`, cycle by cycle. */
function* rearrange(entries: Entry[], sources: Int32Array, alarm: Alarm): Sliced<void> {
  for (let start = 0; start < entries.length; start++) {
    const displaced = entries[start];
    for (let i = start, source = sources[i]; source !== i; i = source, source = sources[i]) {
      entries[i] = source === start ? displaced : entries[source];
      sources[i] = i;
      if (alarm.tick(1)) yield;
    }
  }
}

/** A merge sort of the numbers below `length`. */
function* sortedPositions(length: number, compare: Comparator<number>, alarm: Alarm): Sliced<Int32Array> {
  let source = new Int32Array(length);
  let target = new Int32Array(length);
  for (let start = 0; start < length; start += STEP) {
    source.set(Array.from({ length: Math.min(STEP, length - start) }, (_, i) => start + i).sort(compare), start);
    if (alarm.tick(STEP)) yield;
  }
  for (let width = STEP; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const takeLeft = right === end || (left < middle && compare(source[left], source[right]) < 0);
        target[next] = takeLeft ? source[left++] : source[right++];
        if (next % STEP === 0 && alarm.tick(STEP)) yield;
      }
    }
    [source, target] = [target, source];
  }
  return source;
}
