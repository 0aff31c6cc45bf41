import { compareValues } from '@trl/extractors';
import type { AnyValues } from './any-values.js';
import { Codes } from './codes.js';
import { Doubles } from './doubles.js';

/** Fewer slots than this are sorted as quickly by comparing them. */
const FEW = 48;
/** Strings that agree further than this many UTF-16 units are compared, which then takes fewer steps. */
const LONGEST_PREFIX = 32;

/** Which half of a 64-bit word is which, on this processor. */
const LOW = new Uint32Array(BigUint64Array.of(1n).buffer).indexOf(1);
const HIGH = 1 - LOW;

const double = new Float64Array(1);
const doubleHalves = new Uint32Array(double.buffer);

/** One column that slots are sorted by. */
interface Level {
  compare(a: number, b: number): number;
  /** Gives 32 bits that never go down as the order goes up, for the slots whose ranks agree in the rounds before. */
  rank(slot: number, round: number): number;
  /** How many rounds of ranks there are, which may be none. */
  readonly rounds: number;
}

/**
 * Sorts `slots`, in place, by the natural order of each column in turn. Most values are first sorted by a rank, with no
 * call for each comparison, which is several times faster.
 */
export function sortNaturally(slots: number[], columns: readonly (Codes | Doubles | AnyValues)[]): number[] {
  const levels = columns.map((column) => levelOf(column, slots));
  // Each 64-bit word holds a rank above a slot.
  const words = new BigUint64Array(slots.length);
  const halves = new Uint32Array(words.buffer);

  const sortByComparing = (from: number, to: number, depth: number): void => {
    const sorted = slots.slice(from, to).sort((a, b) => {
      let order = 0;
      for (let i = depth; order === 0 && i < levels.length; i++) order = levels[i].compare(a, b);
      return order;
    });
    for (let i = from; i < to; i++) slots[i] = sorted[i - from];
  };

  const sortSpan = (from: number, to: number, depth: number, round: number): void => {
    if (to - from < FEW || depth === levels.length) return sortByComparing(from, to, depth);
    const level = levels[depth];
    let tied = from + 1;
    while (tied < to && level.compare(slots[from], slots[tied]) === 0) tied++;
    if (tied === to) return sortSpan(from, to, depth + 1, 0);
    if (round === level.rounds) return sortByComparing(from, to, depth);
    for (let i = from; i < to; i++) {
      halves[2 * i + HIGH] = level.rank(slots[i], round);
      halves[2 * i + LOW] = slots[i];
    }
    words.subarray(from, to).sort();
    for (let start = from, end = from; start < to; start = end) {
      for (; end < to && halves[2 * end + HIGH] === halves[2 * start + HIGH]; end++)
        slots[end] = halves[2 * end + LOW] | 0;
      if (end - start > 1) sortSpan(start, end, depth, round + 1);
    }
  };
  sortSpan(0, slots.length, 0, 0);
  return slots;
}

function levelOf(column: Codes | Doubles | AnyValues, slots: readonly number[]): Level {
  if (column instanceof Codes) {
    const { codes, dictionary } = column;
    const ranks = new Uint16Array(dictionary.length);
    [...dictionary.keys()]
      .sort((a, b) => compareValues(dictionary[a], dictionary[b]))
      .forEach((code, rank) => (ranks[code] = rank));
    return { compare: (a, b) => ranks[codes[a]] - ranks[codes[b]], rank: (slot) => ranks[codes[slot]], rounds: 1 };
  }
  if (column instanceof Doubles) {
    const { doubles } = column;
    return {
      compare: (a, b) => compareDoubles(doubles[a], doubles[b]),
      rank: (slot, round) => rankOfNumber(doubles[slot], round),
      rounds: 2,
    };
  }
  const { values } = column;
  const compare = (a: number, b: number): number => compareValues(values[a], values[b]);
  if (slots.every((slot) => typeof values[slot] === 'string' || values[slot] === null)) {
    return {
      compare,
      rank: (slot, round) => rankOfString((values[slot] as string | null) ?? '', 2 * round),
      rounds: LONGEST_PREFIX / 2,
    };
  }
  const areNumbers = slots.every((slot) => typeof values[slot] === 'number' && !Number.isNaN(values[slot]));
  return { compare, rank: (slot, round) => rankOfNumber(values[slot] as number, round), rounds: areNumbers ? 2 : 0 };
}

/** `NaN` stands for null, and so is least. */
function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(a === a) - Number(b === b);
}

/** Past its end a string ranks as U+0000 does, and the comparison tells the two apart. */
function rankOfString(text: string, position: number): number {
  const first = position < text.length ? text.charCodeAt(position) : 0;
  return first * 0x10000 + (position + 1 < text.length ? text.charCodeAt(position + 1) : 0);
}

/** The high half of a double's bits, then the low half, turned so that they ascend with it. */
function rankOfNumber(number: number, round: number): number {
  if (number !== number) return 0;
  double[0] = Math.abs(number);
  const bits = round === 0 ? doubleHalves[HIGH] | 0x80000000 : doubleHalves[LOW];
  return (number < 0 ? ~bits : bits) >>> 0;
}
