import {
  NOT_DATA,
  compareValues,
  copyData,
  isCollection,
  isObject,
  type Comparator,
  type Condition,
  type Entry,
  type ValueExtractor,
} from '@trl/extractors';
import type { IndexTraits } from '../index-options.js';
import { Bitset } from '../slots/bitset.js';
import type { SlotTable } from '../slots/slot-table.js';
import type { Slots } from '../slots/slots.js';
import { Bands } from './bands.js';
import { CustomOrder } from './custom-order.js';
import type { Inverse } from './inverse.js';
import { IrregularValues } from './irregular-values.js';
import { Postings } from './postings.js';
import { SortedSlots } from './sorted-slots.js';

/** What an index gives for a key that it does not hold. Null is a value like any other. */
export const NO_VALUE: unique symbol = Symbol('NO_VALUE');

/** @internal What is indexed, and how. */
export interface IndexDefinition extends IndexTraits {
  readonly extractor: ValueExtractor;
  readonly condition: Condition | undefined;
}

/** @internal The data of one index, in terms of the slots of a table. */
export class SlotIndex {
  readonly definition: IndexDefinition;
  readonly table: SlotTable;
  /** The forward index: what was extracted for each slot, or `NO_VALUE`. */
  readonly column: unknown[];
  /** The inverse index of the values that are plain data and not collections. */
  readonly inverse: Inverse;
  /** `inverse`, if it is in the natural order. */
  readonly sorted: SortedSlots | undefined;
  /** Of `sorted`. */
  readonly bands: Bands | undefined;
  readonly irregular = new IrregularValues();
  /** The slots for which the extractor or the condition threw. */
  readonly excluded = new Bitset();
  /** The slots that pass the condition, if there is one. */
  readonly members: Bitset | undefined;
  readonly #customOrder: CustomOrder | undefined;

  /** Indexes all of `table`, grouping and sorting in bulk. */
  constructor(definition: IndexDefinition, table: SlotTable) {
    const { ordered, comparator, condition } = definition;
    const isNatural = !comparator || comparator === compareValues;
    this.definition = definition;
    this.table = table;
    this.column = new Array<unknown>(table.entries.length).fill(NO_VALUE);
    this.members = condition && new Bitset();
    const regular = this.#fillColumn();
    const sort = (compare: Comparator<unknown>, slots: number[]): SortedSlots =>
      new SortedSlots(this.column, table.keys, compare, slots);
    this.#customOrder =
      ordered && !isNatural ? new CustomOrder(comparator, (compare) => sort(compare, regular.slice())) : undefined;
    this.sorted = ordered && isNatural ? sort(compareValues, regular) : undefined;
    this.bands = this.sorted && new Bands(this.sorted, this.column);
    this.inverse = this.sorted ?? new Postings(this.column, regular);
  }

  /** Estimated bytes. */
  get units(): number {
    const parts = [this.inverse, this.irregular, this.bands, this.#customOrder?.sorted];
    return parts.reduce((bytes, part) => bytes + (part?.units ?? 0), this.column.length * 8);
  }

  /** What stands for the value in `slot`, or `NO_VALUE`. */
  valueAt(slot: number): unknown {
    return this.column[slot];
  }

  /** The slots whose whole value is plain data that equals `value`. */
  slotsOf(value: unknown): Slots {
    return this.inverse.slotsOf(value ?? null);
  }

  /** Every indexed slot in the order of `comparator`, if the index has that. */
  sortedBy(comparator: Comparator | undefined): SortedSlots | undefined {
    if (this.irregular.slots.size > 0 || this.excluded.size > 0) return undefined;
    if (!comparator || comparator === compareValues) return this.sorted;
    return comparator === this.definition.comparator ? this.#customOrder?.sorted : undefined;
  }

  /** Indexes the entry now in `slot`, in place of what the column `held` there. */
  set(slot: number, entry: Entry, held = this.column[slot]): void {
    const { column } = this;
    if (slot === column.length) column.push(NO_VALUE);
    const value = this.#extract(slot, entry);
    if (isUnchanged(held, value)) {
      column[slot] = value;
      return;
    }
    this.#forget(slot, this.table.keys[slot]);
    if (!this.#keep(slot, value)) return;
    this.inverse.add(slot, column[slot]);
    this.bands?.set(slot, column[slot]);
    this.#customOrder?.add(slot, column[slot]);
  }

  /** Forgets `slot`, which held `key` and has left the table. */
  delete(slot: number, key: unknown): void {
    this.#forget(slot, key);
    this.excluded.delete(slot);
    if (this.column.length > this.table.entries.length) this.column.length = this.table.entries.length;
  }

  #extract(slot: number, entry: Entry): unknown {
    const { extractor, condition } = this.definition;
    if (this.excluded.size > 0) this.excluded.delete(slot);
    try {
      return !condition || condition.evaluateEntry(entry) ? extractor.extractFromEntry(entry) : NO_VALUE;
    } catch {
      this.excluded.add(slot);
      return NO_VALUE;
    }
  }

  /** Records `value` everywhere but in `inverse`, and says whether it belongs there. */
  #keep(slot: number, value: unknown): boolean {
    if (value === NO_VALUE) return false;
    let data = value;
    try {
      if (typeof value !== 'string' && typeof value !== 'number') {
        data = isCollection(value) && !this.definition.extractor.givesTuple ? NOT_DATA : copyData(value);
      }
      this.column[slot] = data === NOT_DATA ? this.irregular.add(value, slot) : data;
    } catch {
      this.excluded.add(slot);
      return false;
    }
    this.members?.add(slot);
    return data !== NOT_DATA;
  }

  #forget(slot: number, key: unknown): void {
    this.bands?.age();
    const value = this.column[slot];
    if (value === NO_VALUE) return;
    this.column[slot] = NO_VALUE;
    this.members?.delete(slot);
    if (this.irregular.slots.has(slot)) return this.irregular.remove(value, slot);
    this.inverse.remove(slot, value, key);
    this.#customOrder?.remove(slot, value, key);
  }

  /** Extracts from the whole table, and returns the slots that belong in `inverse`. */
  #fillColumn(): number[] {
    const { entries } = this.table;
    const regular = new Array<number>(this.table.size);
    let count = 0;
    for (let slot = 0; slot < entries.length; slot++) {
      const entry = entries[slot];
      if (entry && this.#keep(slot, this.#extract(slot, entry))) regular[count++] = slot;
    }
    regular.length = count;
    return regular;
  }
}

/** An object can be changed in place, so only a primitive or a frozen array of them can take the place of its like. */
function isUnchanged(kept: unknown, value: unknown): boolean {
  if (!isObject(value)) return Object.is(kept, value);
  if (!Array.isArray(kept) || !Array.isArray(value) || kept.length !== value.length) return false;
  for (let i = 0; i < value.length; i++) if (isObject(value[i]) || kept[i] !== value[i]) return false;
  return Object.isFrozen(value);
}
