import type { Entry } from '@trl/extractors';
import type { Bands } from './indexes/bands.js';
import { Bitset } from './slots/bitset.js';
import { collectSlots } from './slots/collect.js';
import type { SlotTable } from './slots/slot-table.js';
import {
  NO_SLOTS,
  difference,
  disjointUnion,
  intersection,
  isList,
  sizeOf,
  toBitset,
  type Slots,
} from './slots/slots.js';
import { Stretch } from './slots/stretch.js';
import type { ValueRange } from './value-range.js';

/** A set of cache keys. Keys are compared with `valuesEqual`. */
export interface ReadonlyKeySet<K = unknown> extends Iterable<K> {
  readonly size: number;
  has(key: K): boolean;
}

/** The keys that a query may still return. A filter's `applyIndex` narrows it. */
export interface KeySet<K = unknown> extends ReadonlyKeySet<K> {
  /** Removes a key, and says whether it was there. */
  delete(key: K): boolean;
  clear(): void;
  /** Removes every key that is not among `keys`. */
  retainAll(keys: Iterable<K>): void;
  removeAll(keys: Iterable<K>): void;
}

/** @internal Keys that are known by their slots, so that sets on one table combine without looking keys up. */
export abstract class SlotKeys implements ReadonlyKeySet {
  abstract readonly table: SlotTable;
  abstract get slots(): Slots;
  abstract has(key: unknown): boolean;

  get size(): number {
    return sizeOf(this.slots);
  }

  /** The entries, in a fresh array. */
  entries(): Entry[] {
    const { slots } = this;
    const bySlot = this.table.entries as Entry[];
    if (typeof slots === 'number') return [bySlot[slots]];
    if (!isList(slots)) return slots.size === bySlot.length ? bySlot.slice() : slots.gather(bySlot);
    const result = new Array<Entry>(slots.length);
    for (let i = 0; i < slots.length; i++) result[i] = bySlot[slots[i]];
    return result;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.entries()
      .map((entry) => entry.key)
      .values();
  }
}

/** @internal The key set of a running query. It starts as the whole table, and borrows whatever narrows it. */
export class Candidates extends SlotKeys implements KeySet {
  readonly table: SlotTable;
  private current: Slots;
  /** `current`, when it is a private copy that may be changed in place. */
  private owned: Bitset | null = null;
  /** A bitset that `current`, a bitset too, has yet to be intersected with. A third may join them in one pass. */
  private pending: Bitset | null = null;

  constructor(table: SlotTable, slots: Slots = table.live) {
    super();
    this.table = table;
    this.current = slots;
  }

  get slots(): Slots {
    if (this.pending) this.slots = intersection(this.current, this.pending);
    return this.current;
  }

  set slots(slots: Slots) {
    this.current = slots;
    this.pending = null;
  }

  /** The size, or more: found without finishing any work that has been put off. */
  get bound(): number {
    return Math.min(sizeOf(this.current), this.pending?.size ?? Infinity);
  }

  /** Whether nothing has narrowed this set yet. */
  get isEverything(): boolean {
    return this.current === this.table.live;
  }

  /** A set with the same keys that is narrowed separately. */
  fork(): Candidates {
    this.owned = null;
    return new Candidates(this.table, this.slots);
  }

  retainSlots(slots: Slots): void {
    if (this.isEverything) this.current = slots;
    else if (slots instanceof Bitset && this.slots instanceof Bitset) this.pending = slots;
    else this.slots = intersection(this.slots, slots);
  }

  /** Rules out most of the keys whose value is outside `range`, if `bands` can do that quickly. */
  retainNear(range: ValueRange, bands: Bands): void {
    const { current, pending } = this;
    const band = current instanceof Bitset ? bands.around(range, current) : undefined;
    if (!band) return;
    const slots = current as Bitset;
    this.slots = collectSlots((kept) => slots.select(pending ?? slots, band.within ?? slots, band.outside, kept));
  }

  removeSlots(slots: Slots): void {
    const isRestOfList = this.isEverything && slots instanceof Stretch && slots.list.size === this.size;
    this.slots = isRestOfList ? disjointUnion(slots.outside()) : difference(this.slots, slots);
  }

  /** The slots in the form that answers `has` at once. */
  asBitset(): Bitset {
    return (this.current = toBitset(this.slots));
  }

  has(key: unknown): boolean {
    const slot = this.table.slotOf(key);
    return slot !== undefined && this.asBitset().has(slot);
  }

  delete(key: unknown): boolean {
    if (!this.has(key)) return false;
    if (this.owned !== this.current) this.current = this.owned = this.asBitset().copy();
    this.owned.delete(this.table.slotOf(key)!);
    return true;
  }

  clear(): void {
    this.slots = NO_SLOTS;
  }

  retainAll(keys: Iterable<unknown>): void {
    this.retainSlots(this.lentSlots(keys) ?? this.table.slotsOf(keys));
  }

  removeAll(keys: Iterable<unknown>): void {
    const slots = this.lentSlots(keys);
    // Any other form would be made a bitset first, which for a few keys at a time costs far more than deleting them.
    if (slots instanceof Bitset) this.removeSlots(slots);
    else for (const key of keys) this.delete(key);
  }

  /** The slots of `keys`, if that is a set on the same table. */
  private lentSlots(keys: Iterable<unknown>): Slots | undefined {
    if (!(keys instanceof SlotKeys) || keys.table !== this.table) return undefined;
    return keys instanceof Candidates ? keys.fork().slots : keys.slots;
  }
}
