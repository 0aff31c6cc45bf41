import { Bitset } from './bitset.js';
import { LONGEST_LIST, collectSlots } from './collect.js';
import { Stretch, type SpanVisitor } from './stretch.js';

/** A set of slots in any of its forms: one slot, a list without repeats, a bitset or a stretch. Never changed by readers. */
export type Slots = number | readonly number[] | Bitset | Stretch;

export const NO_SLOTS: readonly number[] = [];

/** How many slots are handed over at a time: few enough to stay in the processor's cache. */
export const LONGEST_SPAN = 1024;
const SPAN_WORDS = LONGEST_SPAN / 32;
/** Sorting a list is quicker than marking its slots in a bitset while it has fewer than one in so many. */
const SPARSE = 1024;
/** From one slot in so many, reading rows in slot order saves more than marking the slots costs. */
const DENSE = 16;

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
  if (slots instanceof Bitset) return slots;
  return (slots instanceof Stretch ? slots.quickBitset?.() : undefined) ?? unionInBitset([slots]);
}

/** The least of `slots`, which must not be empty. */
export function leastOf(slots: Slots): number {
  if (slots instanceof Bitset) return slots.first();
  let least = Infinity;
  forEachSpan(slots, (span, from, to) => {
    for (let i = from; i < to; i++) least = Math.min(least, span[i]);
  });
  return least;
}

/** `slots`, which are less than `capacity`, in a form that is read in ascending order. */
export function ascending(slots: Slots, capacity: number): Slots {
  if (isList(slots) && slots.every((slot, i) => i === 0 || slots[i - 1] < slot)) return slots;
  if (slots instanceof Bitset || sizeOf(slots) * SPARSE > capacity) return toBitset(slots);
  return toList(slots).toSorted((a, b) => a - b);
}

/** `slots`, ascending if they are a long stretch: reading many rows in the order of an index would wait on memory. */
export function inMemoryOrder(slots: Slots): Slots {
  return slots instanceof Stretch && slots.size * DENSE > slots.list.capacity ? toBitset(slots) : slots;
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
  if (!(slots instanceof Bitset)) {
    const list = toList(slots);
    for (let from = 0; from < list.length; from += LONGEST_SPAN)
      visit(list, from, Math.min(from + LONGEST_SPAN, list.length));
    return;
  }
  const span = new Array<number>(Math.min(slots.size, LONGEST_SPAN));
  for (let word = 0; word < slots.words.length; word += SPAN_WORDS) {
    visit(span, 0, slots.unpack(word, Math.min(word + SPAN_WORDS, slots.words.length), span));
  }
}

/** Writes those of `slots[from…to)` that pass to `kept`, from `count` on, and returns the new count. */
export type Sieve = (slots: readonly number[], from: number, to: number, kept: number[], count: number) => number;

/** A sieve that can also do without `slots`, and then takes `from…to` for the slots themselves. */
export type RangeSieve = (
  slots: readonly number[] | undefined,
  from: number,
  to: number,
  kept: number[],
  count: number,
) => number;

/** Those of `slots` that pass `sieve`. */
export function sifted(slots: Slots, sieve: Sieve): Slots {
  return gathered<readonly number[]>(
    (visit) => forEachSpan(slots, visit),
    () => capacityOf(slots),
    sieve,
  );
}

/** Those of the slots below `end` that pass `sieve`. It spares the making of spans. */
export function siftedRange(end: number, sieve: RangeSieve): Slots {
  const forEachRange = (visit: (slots: undefined, from: number, to: number) => void): void => {
    for (let from = 0; from < end; from += LONGEST_SPAN) visit(undefined, from, Math.min(from + LONGEST_SPAN, end));
  };
  return gathered(forEachRange, () => end, sieve);
}

/** What `sieve` keeps of some spans: a list, or a bitset once that would be long. */
function gathered<Span>(
  forEach: (visit: (span: Span, from: number, to: number) => void) => void,
  capacity: () => number,
  sieve: (span: Span, from: number, to: number, kept: number[], count: number) => number,
): Slots {
  let many: Bitset | undefined;
  const rest = collectSlots((kept) => {
    let count = 0;
    forEach((span, from, to) => {
      count = sieve(span, from, to, kept, count);
      if (count < LONGEST_LIST) return;
      (many ??= Bitset.withCapacity(capacity())).addSpan(kept, 0, count);
      count = 0;
    });
    return count;
  });
  many?.addSpan(rest, 0, rest.length);
  return many ?? rest;
}

function sift(slots: Slots, bits: Bitset, wanted: boolean): Slots {
  return sifted(slots, (span, from, to, kept, count) => {
    const { words } = bits;
    const flip = wanted ? 0 : 1;
    // Storing every slot and counting only those that pass leaves no branch to mispredict.
    for (let i = from; i < to; i++) {
      const slot = span[i];
      kept[count] = slot;
      count += (slot >> 5 < words.length ? (words[slot >> 5] >> slot) & 1 : 0) ^ flip;
    }
    return count;
  });
}

/** A number that every one of `slots` is less than. */
function capacityOf(slots: Slots): number {
  if (slots instanceof Bitset) return slots.capacity;
  if (slots instanceof Stretch) return slots.list.capacity;
  let capacity = 0;
  for (let i = 0, list = toList(slots); i < list.length; i++) capacity = Math.max(capacity, list[i] + 1);
  return capacity;
}

function unionInBitset(sets: readonly Slots[]): Bitset {
  const bits = Bitset.withCapacity(sets.reduce<number>((most, slots) => Math.max(most, capacityOf(slots)), 0));
  const add: SpanVisitor = (span, from, to) => bits.addSpan(span, from, to);
  for (const slots of sets) {
    if (slots instanceof Bitset) bits.addAll(slots);
    else forEachSpan(slots, add);
  }
  return bits;
}
