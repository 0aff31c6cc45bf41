import type { Comparator } from '@trl/extractors';

/** Fewer slots than this are sorted as quickly by comparing them. */
const FEW = 48;
/** Strings that agree further than this many UTF-16 units are compared, which then takes fewer steps. */
const LONGEST_PREFIX = 32;

/** Which half of a 64-bit word is which, on this processor. */
const LOW = new Uint32Array(BigUint64Array.of(1n).buffer).indexOf(1);
const HIGH = 1 - LOW;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** Gives 32 bits that never go down as the natural order goes up, for the values that agree before `position`. */
type Ranking = (value: never, position: number) => number;

/**
 * Sorts `slots` by `compare`, which must begin with the natural order of their values in `column`. Numbers and strings
 * are first sorted by a rank, with no call for each comparison, which is several times faster.
 */
export function sortNaturally(slots: number[], column: readonly unknown[], compare: Comparator<number>): number[] {
  const isAll = (type: string): boolean => slots.every((slot) => typeof column[slot] === type);
  const ranking: Ranking | undefined = isAll('string') ? rankOfString : isAll('number') ? rankOfNumber : undefined;
  if (!ranking) return slots.sort(compare);
  const lastPosition = ranking === rankOfString ? LONGEST_PREFIX : 0;
  // Each 64-bit word holds a rank above a slot.
  const words = new BigUint64Array(slots.length);
  const halves = new Uint32Array(words.buffer);

  const sortSpan = (from: number, to: number, position: number): void => {
    if (to - from < FEW || position > lastPosition) {
      const sorted = slots.slice(from, to).sort(compare);
      for (let i = from; i < to; i++) slots[i] = sorted[i - from];
      return;
    }
    for (let i = from; i < to; i++) {
      halves[2 * i + HIGH] = ranking(column[slots[i]] as never, position);
      halves[2 * i + LOW] = slots[i];
    }
    words.subarray(from, to).sort();
    for (let start = from, end = from; start < to; start = end) {
      for (; end < to && halves[2 * end + HIGH] === halves[2 * start + HIGH]; end++)
        slots[end] = halves[2 * end + LOW] | 0;
      if (end - start > 1) sortSpan(start, end, position + 2);
    }
  };
  sortSpan(0, slots.length, 0);
  return slots;
}

/** Past its end a string ranks as U+0000 does, and the comparison tells the two apart. */
function rankOfString(text: string, position: number): number {
  const first = position < text.length ? text.charCodeAt(position) : 0;
  return first * 0x10000 + (position + 1 < text.length ? text.charCodeAt(position + 1) : 0);
}

function rankOfNumber(number: number): number {
  if (number !== number) return 0xffffffff;
  float[0] = Math.abs(number);
  return number < 0 ? 0x80000000 - floatBits[0] : 0x80000000 + floatBits[0];
}
