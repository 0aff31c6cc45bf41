import { ValueMap, canonical, type Entry } from '@trl/extractors';
import { Bitset } from './bitset.js';
import { IntegerSlots } from './integer-slots.js';

/** Gives each entry a slot: a small integer, reused after removal, that indexes and features know the entry by. */
export class SlotTable {
  /** The entry in each slot, or undefined for a free one. The last slot is never free. */
  readonly entries: (Entry | undefined)[] = [];
  /** The two halves of `entries`, by slot, for loops and writes that would otherwise wait on memory for each entry. */
  readonly keys: unknown[] = [];
  readonly values: unknown[] = [];
  /** The slots in use. */
  readonly live = new Bitset();
  readonly #slotsByInteger = new IntegerSlots();
  readonly #slotsByOtherKey = new ValueMap<number>();
  /** Every free slot, among others that have since been cut off the end or taken. */
  #freed: number[] = [];

  get size(): number {
    return this.live.size;
  }

  slotOf(key: unknown): number | undefined {
    const integer = asInteger(key);
    return integer === undefined ? this.#slotsByOtherKey.get(key) : this.#slotsByInteger.get(integer);
  }

  /** The slots of those `keys` that are here. */
  slotsOf(keys: Iterable<unknown>): Bitset {
    const slots = new Bitset();
    for (const key of keys) {
      const slot = this.slotOf(key);
      if (slot !== undefined) slots.add(slot);
    }
    return slots;
  }

  /** Gives a slot to a key that has none. */
  add(key: unknown, value: unknown): number {
    const slot = this.#freeSlot();
    this.keys[slot] = key;
    this.set(slot, value);
    this.live.add(slot);
    const integer = asInteger(key);
    if (integer === undefined) this.#slotsByOtherKey.set(key, slot);
    else this.#slotsByInteger.add(integer, slot);
    return slot;
  }

  /** Gives `slot` a new entry, under the key that it has. */
  set(slot: number, value: unknown): void {
    this.entries[slot] = Object.freeze({ key: this.keys[slot], value });
    this.values[slot] = value;
  }

  remove(slot: number): void {
    const { entries } = this;
    const key = this.keys[slot];
    const integer = asInteger(key);
    if (integer === undefined) this.#slotsByOtherKey.delete(key);
    else this.#slotsByInteger.delete(integer);
    this.live.delete(slot);
    entries[slot] = this.keys[slot] = this.values[slot] = undefined;
    this.#freed.push(slot);
    let end = entries.length;
    while (end > 0 && entries[end - 1] === undefined) end--;
    if (end < entries.length) this.#shrinkTo(end);
  }

  #freeSlot(): number {
    while (this.#freed.length > 0) {
      const slot = this.#freed.pop()!;
      if (slot < this.entries.length && this.entries[slot] === undefined) return slot;
    }
    return this.entries.length;
  }

  #shrinkTo(end: number): void {
    this.entries.length = this.keys.length = this.values.length = end;
    if (this.#freed.length > 2 * (end - this.size)) this.#freed = this.#freed.filter((slot) => slot < end);
    if (this.live.capacity > 2 * end + 1024) this.live.resize(end);
  }
}

/** The 32-bit integer that `key` equals, if there is one. */
function asInteger(key: unknown): number | undefined {
  const plain = typeof key === 'number' || typeof key === 'string' ? key : canonical(key);
  return typeof plain === 'number' && (plain | 0) === plain ? plain | 0 : undefined;
}
