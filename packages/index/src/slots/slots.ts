import { Bitset } from './bitset.js';

/** A set of slots in any of its forms: a single slot, a list without repeats, or a bitset. Never changed by readers. */
export type Slots = number | readonly number[] | Bitset;

export const NO_SLOTS: readonly number[] = [];

export function sizeOf(slots: Slots): number {
  return typeof slots === 'number' ? 1 : slots instanceof Bitset ? slots.size : slots.length;
}

export function toList(slots: Slots): readonly number[] {
  return typeof slots === 'number' ? [slots] : slots instanceof Bitset ? slots.toArray() : slots;
}

export function toBitset(slots: Slots): Bitset {
  return slots instanceof Bitset ? slots : unionInBitset([slots]);
}

/** The slots of sets that have none in common. */
export function disjointUnion(sets: readonly Slots[]): Slots {
  if (sets.length === 1) return sets[0];
  let total = 0;
  for (const slots of sets) {
    if (typeof slots === 'number') total++;
    else if (slots instanceof Bitset) return unionInBitset(sets);
    else total += slots.length;
  }
  const list = new Array<number>(total);
  let count = 0;
  for (const slots of sets as readonly (number | readonly number[])[]) {
    if (typeof slots === 'number') list[count++] = slots;
    else for (let i = 0; i < slots.length; i++) list[count++] = slots[i];
  }
  return list;
}

/** The slots of sets that may overlap. */
export function union(sets: readonly Slots[]): Slots {
  const filled = sets.filter((slots) => sizeOf(slots) > 0);
  return filled.length <= 1 ? (filled[0] ?? NO_SLOTS) : unionInBitset(filled);
}

export function intersection(a: Slots, b: Slots): Slots {
  if (a instanceof Bitset) return b instanceof Bitset ? a.and(b) : sift(toList(b), a, true);
  return sift(toList(a), toBitset(b), true);
}

export function difference(a: Slots, b: Slots): Slots {
  if (sizeOf(b) === 0) return a;
  return a instanceof Bitset ? a.andNot(toBitset(b)) : sift(toList(a), toBitset(b), false);
}

function sift(list: readonly number[], bits: Bitset, wanted: boolean): number[] {
  const kept: number[] = [];
  for (let i = 0; i < list.length; i++) if (bits.has(list[i]) === wanted) kept.push(list[i]);
  return kept;
}

function unionInBitset(sets: readonly Slots[]): Bitset {
  let capacity = 0;
  for (const slots of sets) {
    if (slots instanceof Bitset) capacity = Math.max(capacity, slots.capacity);
    else for (const slot of toList(slots)) if (slot >= capacity) capacity = slot + 1;
  }
  const bits = Bitset.withCapacity(capacity);
  for (const slots of sets) {
    if (slots instanceof Bitset) bits.addAll(slots);
    else for (const slot of toList(slots)) bits.add(slot);
  }
  return bits;
}
