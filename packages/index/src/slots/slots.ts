import { Bitset } from './bitset.js';
import type { Stretch } from './stretch.js';

/** A set of slots in any of its forms: one slot, a list without repeats, a bitset or a stretch. Never changed by readers. */
export type Slots = number | readonly number[] | Bitset | Stretch;

export const NO_SLOTS: readonly number[] = [];

export function isList(slots: Slots): slots is readonly number[] {
  return Array.isArray(slots);
}

export function sizeOf(slots: Slots): number {
  return typeof slots === 'number' ? 1 : isList(slots) ? slots.length : slots.size;
}

export function toList(slots: Slots): readonly number[] {
  return typeof slots === 'number' ? [slots] : isList(slots) ? slots : slots.toArray();
}

export function toBitset(slots: Slots): Bitset {
  return slots instanceof Bitset ? slots : unionInBitset([slots]);
}

/** The slots of sets that have none in common. */
export function disjointUnion(sets: readonly Slots[]): Slots {
  if (sets.length === 1) return sets[0];
  let total = 0;
  for (const slots of sets) {
    if (slots instanceof Bitset) return unionInBitset(sets);
    total += sizeOf(slots);
  }
  const list = new Array<number>(total);
  let count = 0;
  for (const slots of sets) {
    if (typeof slots === 'number') list[count++] = slots;
    else for (let i = 0, members = toList(slots); i < members.length; i++) list[count++] = members[i];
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
  const parts = sets.map((slots) => (slots instanceof Bitset ? slots : toList(slots)));
  let capacity = 0;
  for (const part of parts) {
    if (part instanceof Bitset) capacity = Math.max(capacity, part.capacity);
    else for (let i = 0; i < part.length; i++) capacity = Math.max(capacity, part[i] + 1);
  }
  const bits = Bitset.withCapacity(capacity);
  for (const part of parts) {
    if (part instanceof Bitset) bits.addAll(part);
    else for (let i = 0; i < part.length; i++) bits.add(part[i]);
  }
  return bits;
}
