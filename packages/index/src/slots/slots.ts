import { Bitset } from './bitset.js';
import { collectSlots } from './collect.js';
import { Stretch, type SpanVisitor } from './stretch.js';

/** A set of slots in any of its forms: one slot, a list without repeats, a bitset or a stretch. Never changed by readers. */
export type Slots = number | readonly number[] | Bitset | Stretch;

export const NO_SLOTS: readonly number[] = [];

/** How many words of a bitset are unpacked at a time: few enough for the slots to stay in the processor's cache. */
const SPAN_WORDS = 32;
/** V8 gives a longer array pages of its own, which takes far longer than marking its slots in a bitset. */
const LONGEST_LIST = 16_000;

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
  if (total > LONGEST_LIST) return unionInBitset(sets);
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
  if (a instanceof Bitset && b instanceof Bitset) return a.and(b);
  const isSieve = a instanceof Bitset || (!(b instanceof Bitset) && sizeOf(a) < sizeOf(b));
  return isSieve ? sift(b, toBitset(a), true) : sift(a, toBitset(b), true);
}

export function difference(a: Slots, b: Slots): Slots {
  if (sizeOf(b) === 0) return a;
  return a instanceof Bitset ? a.andNot(toBitset(b)) : sift(a, toBitset(b), false);
}

/** Hands over the slots, a span at a time. */
export function forEachSpan(slots: Slots, visit: SpanVisitor): void {
  if (slots instanceof Stretch) return slots.everySpan(false, (run, from, to) => (visit(run, from, to), true));
  if (!(slots instanceof Bitset)) return visit(toList(slots), 0, sizeOf(slots));
  const span = new Array<number>(Math.min(slots.size, SPAN_WORDS * 32));
  for (let word = 0; word < slots.words.length; word += SPAN_WORDS) {
    visit(span, 0, slots.unpack(word, Math.min(word + SPAN_WORDS, slots.words.length), span));
  }
}

function sift(slots: Slots, sieve: Bitset, wanted: boolean): number[] {
  return collectSlots((kept) => {
    let total = 0;
    forEachSpan(slots, (span, from, to) => {
      const { words } = sieve;
      const flip = wanted ? 0 : 1;
      let count = total;
      // Storing every slot and counting only those that pass leaves no branch to mispredict.
      for (let i = from; i < to; i++) {
        const slot = span[i];
        kept[count] = slot;
        count += (slot >> 5 < words.length ? (words[slot >> 5] >> slot) & 1 : 0) ^ flip;
      }
      total = count;
    });
    return total;
  });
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
