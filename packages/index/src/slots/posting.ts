import { Bitset } from './bitset.js';
import { toBitset } from './slots.js';

/**
 * The slots that hold one value, in the smallest form that suits them: one slot inline, an ascending list, or a bitset
 * once that takes less room. A posting is never empty.
 */
export type Posting = number | number[] | Bitset;

/** Lists this short are copied on change, because growing one in place would leave it mostly spare room. */
const SHORT_LIST = 16;
const SMALLEST_BITSET = 64;
/** A list takes 64 bits a slot, so a bitset is smaller from one slot in 64. */
const DENSE = 64;
/** A bitset turns back into a list much later than it formed, so that a posting cannot flip on every write. */
const SPARSE = 256;

/** The posting of ascending `slots`, with no spare room. */
export function toPosting(slots: readonly number[]): Posting {
  return slots.length === 1 ? slots[0] : isDense(slots) ? toBitset(slots) : slots.slice();
}

/** Roughly how many bytes a posting takes beyond the word that refers to it. */
export function postingBytes(posting: Posting): number {
  return typeof posting === 'number'
    ? 0
    : posting instanceof Bitset
      ? 200 + posting.capacity / 8
      : 48 + posting.length * 8;
}

/** The posting with `slot` added, which may be `posting` changed in place. */
export function withSlot(posting: Posting, slot: number): Posting {
  if (typeof posting === 'number') return posting === slot ? slot : posting < slot ? [posting, slot] : [slot, posting];
  if (posting instanceof Bitset) {
    posting.add(slot);
    return thinned(posting);
  }
  const place = placeOf(posting, slot);
  if (place < posting.length && posting[place] === slot) return posting;
  if (posting.length < SHORT_LIST) return posting.toSpliced(place, 0, slot);
  posting.splice(place, 0, slot);
  return isDense(posting) ? toBitset(posting) : posting;
}

/** The posting with `slot` taken out, or undefined if that leaves it empty. */
export function withoutSlot(posting: Posting, slot: number): Posting | undefined {
  if (typeof posting === 'number') return posting === slot ? undefined : posting;
  if (posting instanceof Bitset) {
    posting.delete(slot);
    return thinned(posting);
  }
  const place = placeOf(posting, slot);
  if (place === posting.length || posting[place] !== slot) return posting;
  if (posting.length === 2) return posting[1 - place];
  if (posting.length <= SHORT_LIST) return posting.toSpliced(place, 1);
  posting.splice(place, 1);
  return posting;
}

function isDense(slots: readonly number[]): boolean {
  return slots.length >= SMALLEST_BITSET && slots.length * DENSE > slots[slots.length - 1];
}

function thinned(bits: Bitset): Posting {
  return bits.size < SMALLEST_BITSET / 2 || bits.size * SPARSE < bits.capacity ? bits.toArray() : bits;
}

/** Where `slot` is or would go. */
function placeOf(slots: readonly number[], slot: number): number {
  let low = 0;
  let high = slots.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (slots[middle] < slot) low = middle + 1;
    else high = middle;
  }
  return low;
}
