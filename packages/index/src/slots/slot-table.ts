import type { Entry } from '@trl/extractors';
import { Bitset } from './bitset.js';
import { KeySlots } from './key-slots.js';

/** A table is sparse once it has had this many times the slots that it needs, and `SPARE_SLOTS` more. */
const SPARSENESS = 8;
const SPARE_SLOTS = 1024;

/** Gives each entry a slot: a small integer, reused after removal, that indexes and features know the entry by. */
export class SlotTable {
  /** The entry in each slot, or undefined for a free one. It grows by one slot at a time. */
  readonly entries: (Entry | undefined)[] = [];
  /** The two halves of `entries`, by slot, for loops and writes that would otherwise wait on memory for each entry. */
  readonly keys: unknown[] = [];
  readonly values: unknown[] = [];
  /** How many rows queries have had to test or sort, for want of an index. */
  rowsRead = 0;
  /** The slots in use. */
  readonly live = new Bitset();
  #slots = new KeySlots();
  /** Every free slot, among others that have since been cut off the end or taken. */
  #freed: number[] = [];
  /** The most slots that there have been since they were last numbered. */
  #peak = 0;
  /** Whether `#slots` may still have keys that were removed. */
  #isThinning = false;

  get size(): number {
    return this.live.size;
  }

  /** Whether `renumber` would free most of the memory that is kept by slot. */
  get isSparse(): boolean {
    return this.#peak > this.size * SPARSENESS + SPARE_SLOTS;
  }

  slotOf(key: unknown): number | undefined {
    const slot = this.#slots.get(key);
    return this.#isThinning && slot !== undefined && !this.live.has(slot) ? undefined : slot;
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
    if (slot === this.#peak) this.#peak++;
    this.#occupy(slot, Object.freeze({ key, value }));
    return slot;
  }

  /** Gives `slot` a new entry, under the key that it has. */
  set(slot: number, value: unknown): void {
    this.setEntry(slot, Object.freeze({ key: this.keys[slot], value }));
  }

  /** Takes a frozen entry with the key that `slot` has. */
  setEntry(slot: number, entry: Entry): void {
    this.entries[slot] = entry;
    this.values[slot] = entry.value;
  }

  /** Frees `slot`, and cuts the free slots off the end. */
  remove(slot: number): void {
    this.vacate(slot);
    const { entries } = this;
    let end = entries.length;
    while (end > 0 && entries[end - 1] === undefined) end--;
    if (end < entries.length) this.#shrinkTo(end);
  }

  /** Frees `slot` in a way that `reoccupy` can undo. */
  vacate(slot: number): void {
    if (!this.#isThinning) this.#slots.delete(this.keys[slot]);
    this.live.delete(slot);
    this.entries[slot] = this.keys[slot] = this.values[slot] = undefined;
    this.#freed.push(slot);
  }

  /** Runs `removals`, which removes `count` entries and adds none. If most go, the others' keys are filed afresh. */
  thin(count: number, removals: () => void): void {
    if (count < SPARE_SLOTS || count < this.size / 2) return removals();
    this.#isThinning = true;
    try {
      removals();
    } finally {
      this.#isThinning = false;
      this.#slots = new KeySlots();
      for (const slot of this.live.toArray()) this.#slots.add(this.keys[slot], slot);
    }
  }

  /** Undoes the latest `vacate`. */
  reoccupy(entry: Entry): void {
    this.#occupy(this.#freed.pop()!, entry);
  }

  /** Undoes the latest `add`, before which the table had `length` slots. */
  retract(slot: number, length: number): void {
    this.vacate(slot);
    if (slot < length) return;
    this.#freed.pop();
    this.entries.length = this.keys.length = this.values.length = length;
  }

  /** Closes the gaps between the entries, which keep their order. Returns the old slot for each new one. */
  renumber(): number[] {
    const oldSlots = this.live.toArray();
    const kept = this.live.gather(this.entries);
    this.entries.length = this.keys.length = this.values.length = 0;
    this.live.words = new Int32Array(0);
    this.live.size = 0;
    this.#slots = new KeySlots();
    this.#freed = [];
    this.#peak = kept.length;
    kept.forEach((entry, slot) => this.#occupy(slot, entry!));
    return oldSlots;
  }

  /** Gives back the room to grow that loading has left in the arrays, which is up to a third of them. */
  pack(): void {
    for (const bySlot of [this.entries, this.keys, this.values]) {
      const copy = bySlot.slice();
      bySlot.length = 0;
      bySlot.length = copy.length;
      for (let slot = 0; slot < copy.length; slot++) bySlot[slot] = copy[slot];
    }
  }

  #occupy(slot: number, entry: Entry): void {
    this.keys[slot] = entry.key;
    this.setEntry(slot, entry);
    this.live.add(slot);
    this.#slots.add(entry.key, slot);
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
