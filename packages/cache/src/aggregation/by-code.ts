// Counts and sums by a column of codes are most of what services ask, so each has one pass with no call for a row.
import { lowestBit, type Bitset, type Codes } from '@trl/index';
import type { Fold } from './fold.js';
import type { Amounts } from './sums.js';

/** A loop that is called often is optimised sooner, and better, than one that is called once and runs long. */
const WORDS_AT_A_TIME = 64;

export function countByCode({ codes, dictionary }: Codes, read: (slot: number) => unknown): Fold {
  const countsByCode = new Int32Array(dictionary.length);
  const firstSlots: number[] = [];
  return {
    add: ({ slots, size }) => countSpan(slots, size, codes, countsByCode, firstSlots),
    finish() {
      const counts = new Map<unknown, number>();
      for (const slot of firstSlots) counts.set(read(slot), countsByCode[codes[slot]]);
      return counts;
    },
  };
}

/** Gives what `result` makes of the sum of each group's amounts, and of how many they are. */
export function sumByCode(
  { codes, dictionary }: Codes,
  read: (slot: number) => unknown,
  { words }: Bitset,
  amounts: Amounts,
  result: (sum: number, count: number) => unknown,
): Fold {
  return {
    finish() {
      const totals = new Float64Array(3 * dictionary.length);
      const firstSlots: number[] = [];
      for (let from = 0; from < words.length; from += WORDS_AT_A_TIME) {
        sumWords(words, from, Math.min(from + WORDS_AT_A_TIME, words.length), codes, amounts, totals, firstSlots);
      }
      const results = new Map<unknown, unknown>();
      for (const slot of firstSlots) {
        const place = 3 * codes[slot];
        results.set(read(slot), result(totals[place + 1], totals[place] - totals[place + 2]));
      }
      return results;
    },
  };
}

/** `sumByCode` of every entry. The column has counted them already, and `firstSlots` has the first of each group. */
export function sumAllByCode(
  { codes, uses }: Codes,
  read: (slot: number) => unknown,
  firstSlots: Int32Array,
  end: number,
  amounts: Amounts,
  result: (sum: number, count: number) => unknown,
): Fold {
  return {
    finish() {
      const [sums, nulls] = [new Float64Array(uses.length), new Int32Array(uses.length)];
      for (let from = 0; from < end; from += 32 * WORDS_AT_A_TIME) {
        sumRange(from, Math.min(from + 32 * WORDS_AT_A_TIME, end), codes, amounts, sums, nulls);
      }
      const results = new Map<unknown, unknown>();
      for (const slot of firstSlots)
        results.set(read(slot), result(sums[codes[slot]], uses[codes[slot]] - nulls[codes[slot]]));
      return results;
    },
  };
}

/** A free slot has code 0, which is no group's. */
function sumRange(
  from: number,
  to: number,
  codes: Uint16Array,
  { cells, codes: amountCodes }: Amounts,
  sums: Float64Array,
  nulls: Int32Array,
): void {
  const add = (slot: number): void => {
    const amount = cells[amountCodes === undefined ? slot : amountCodes[slot]];
    const code = codes[slot];
    if (amount === amount) sums[code] += amount;
    else nulls[code]++;
  };
  let slot = from | 0;
  // V8 checks each typed array again at every turn of a loop, which takes as long as the work unless a turn does several.
  for (; slot + 3 < to; slot += 4) {
    add(slot);
    add(slot + 1);
    add(slot + 2);
    add(slot + 3);
  }
  for (; slot < to; slot++) add(slot);
}

function countSpan(
  slots: readonly number[],
  size: number,
  codes: Uint16Array,
  counts: Int32Array,
  firstSlots: number[],
): void {
  for (let i = 0; i < size; i++) {
    const slot = slots[i];
    const code = codes[slot];
    const before = counts[code];
    counts[code] = (before + 1) | 0;
    if (before === 0) firstSlots.push(slot);
  }
}

/** `totals` has three cells for each code: its rows, its sum and its nulls. */
function sumWords(
  words: Int32Array,
  from: number,
  to: number,
  codes: Uint16Array,
  { cells, codes: amountCodes }: Amounts,
  totals: Float64Array,
  firstSlots: number[],
): void {
  for (let i = from; i < to; i++) {
    for (let word = words[i]; word !== 0; word &= word - 1) {
      const slot = (i << 5) | lowestBit(word);
      const place = 3 * codes[slot];
      const amount = cells[amountCodes === undefined ? slot : amountCodes[slot]];
      if (totals[place]++ === 0) firstSlots.push(slot);
      if (amount === amount) totals[place + 1] += amount;
      else totals[place + 2]++;
    }
  }
}
