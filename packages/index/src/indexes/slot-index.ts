import {
  MultiExtractor,
  NOT_DATA,
  compareValues,
  isCollection,
  isObject,
  standIn,
  type Comparator,
  type Condition,
  type Entry,
  type ValueExtractor,
} from '@trl/extractors';
import { Column } from '../columns/column.js';
import { NO_VALUE } from '../columns/form.js';
import { compareWithPrefixes } from '../columns/prefix.js';
import { TupleColumn } from '../columns/tuple-column.js';
import { ElementIndex } from '../elements/element-index.js';
import type { IndexTraits } from '../index-options.js';
import { Bitset } from '../slots/bitset.js';
import type { SlotTable } from '../slots/slot-table.js';
import { NO_SLOTS, type Slots } from '../slots/slots.js';
import { TextIndex } from '../text/text-index.js';
import { Bands } from './bands.js';
import type { Companion } from './companion.js';
import type { Inverse } from './inverse.js';
import { IrregularValues } from './irregular-values.js';
import { Postings } from './postings.js';
import { SortedSlots } from './sorted-slots.js';
import { WholeOrder } from './whole-order.js';

/** @internal What is indexed, and how. */
export interface IndexDefinition extends IndexTraits {
  readonly extractor: ValueExtractor;
  readonly condition: Condition | undefined;
}

/** @internal The data of one index, in terms of the slots of a table. */
export class SlotIndex {
  readonly definition: IndexDefinition;
  readonly table: SlotTable;
  /** The forward index. */
  readonly column: Column | TupleColumn;
  /** The inverse index of the values that have a stand-in and are not collections. */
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
  /** Of the values that are strings, in a text index. */
  readonly text: TextIndex | undefined;
  /** Of the values that are collections, in an ordered or a text index. */
  readonly elements: ElementIndex | undefined;
  readonly #companions: Companion[] = [];
  readonly #customOrder: WholeOrder | undefined;
  /** Made when a query first sorts by collections, which few ever do. */
  #orderOfCollections: WholeOrder | undefined = undefined;

  /** Indexes all of `table`, grouping and sorting in bulk. */
  constructor(definition: IndexDefinition, table: SlotTable) {
    const { extractor, ordered, comparator, condition } = definition;
    const isNatural = !comparator || comparator === compareValues;
    this.definition = definition;
    this.table = table;
    this.members = condition && new Bitset();
    const { values, stored, regular } = this.#readTable();
    const isCompound = extractor instanceof MultiExtractor;
    const column = (this.column = isCompound
      ? new TupleColumn(extractor.extractors.length, values, stored, ordered)
      : new Column(values, stored, ordered));
    const compare = isCompound ? compareWithPrefixes : compareValues;
    this.sorted =
      ordered && isNatural ? new SortedSlots(column, table.keys, compare, column.sort(regular, table.keys)) : undefined;
    this.bands = this.sorted && new Bands(this.sorted, column);
    this.inverse = this.sorted ?? new Postings(values, regular);
    this.text = definition.text ? new TextIndex(values) : undefined;
    const keepsElements = (ordered || definition.text) && !extractor.givesTuple;
    this.elements = keepsElements ? new ElementIndex(definition, values, this.irregular.slots) : undefined;
    this.#companions.push(...[this.text, this.elements].filter((companion) => companion !== undefined));
    // A comparator may go by identity, so it is never given a stand-in.
    this.#customOrder =
      ordered && !isNatural ? this.#orderBy(comparator, (slot) => column.verbatimAt(slot) !== undefined) : undefined;
  }

  /** Estimated bytes. */
  get units(): number {
    const parts = [this.column, this.inverse, this.irregular, this.bands, ...this.#companions];
    return parts.reduce((bytes, part) => bytes + (part?.units ?? 0), 0);
  }

  /** What stands for the value in `slot`, or `NO_VALUE`. It is for comparing only. */
  valueAt(slot: number): unknown {
    return this.column.valueAt(slot);
  }

  /** What the extractor gives for `slot`, which the index holds. */
  storedAt(slot: number): unknown {
    const { column, definition, table } = this;
    const value = column.verbatimAt(slot);
    return value === undefined ? definition.extractor.extractFromEntry(table.entries[slot]!) : value;
  }

  /** The slots whose whole value equals `value`, and is in `inverse`. */
  slotsOf(value: unknown): Slots {
    const kept = isObject(value) ? standIn(value) : (value ?? null);
    return kept === NOT_DATA ? NO_SLOTS : this.inverse.slotsOf(kept);
  }

  /** Every indexed slot in the order of `comparator`, if the index has that. */
  sortedBy(comparator: Comparator | undefined): SortedSlots | undefined {
    const { irregular } = this;
    if (irregular.hasHashes || this.excluded.size > 0) return undefined;
    if (comparator && comparator !== compareValues) {
      return comparator === this.definition.comparator ? this.#customOrder?.sorted : undefined;
    }
    if (!this.sorted || irregular.slots.size === 0) return this.sorted;
    return (this.#orderOfCollections ??= this.#orderBy(undefined, () => !irregular.hasHashes)).sorted;
  }

  /** Indexes the entry now in `slot`, in place of any before. */
  set(slot: number, entry: Entry): void {
    const { column } = this;
    const stored = this.#extract(slot, entry);
    const value = this.#standInFor(slot, stored);
    if (slot < column.length) {
      const isIrregular = this.irregular.slots.has(slot);
      if (value !== NOT_DATA && !isIrregular && column.holds(slot, value, stored)) return;
      if (isIrregular && isUnchanged(column.valueAt(slot), stored)) return column.set(slot, stored, stored);
      this.#forget(slot, entry.key);
    }
    const kept = this.#keep(slot, value, stored);
    column.set(slot, kept, stored);
    if (kept === NO_VALUE) return;
    if (value !== NOT_DATA) {
      this.inverse.add(slot, kept);
      this.bands?.set(slot, kept);
    }
    for (const companion of this.#companions) companion.add(slot, kept);
  }

  /** Forgets `slot`, which held `key` and has left the table. */
  delete(slot: number, key: unknown): void {
    const { column, table } = this;
    this.#forget(slot, key);
    this.excluded.delete(slot);
    column.set(slot, NO_VALUE, NO_VALUE);
    if (column.length > table.entries.length) column.truncate(table.entries.length);
  }

  #extract(slot: number, entry: Entry): unknown {
    const { extractor, condition } = this.definition;
    this.excluded.delete(slot);
    try {
      return !condition || condition.evaluateEntry(entry) ? extractor.extractFromEntry(entry) : NO_VALUE;
    } catch {
      return this.#exclude(slot);
    }
  }

  /** `NOT_DATA` for a value that is irregular. */
  #standInFor(slot: number, stored: unknown): unknown {
    if (isPlainPrimitive(stored) || stored === NO_VALUE) return stored;
    try {
      if (!isCollection(stored)) return standIn(stored);
      if (!this.definition.extractor.givesTuple) return NOT_DATA;
      const tuple = stored as unknown[];
      return tuple.every(isPlainPrimitive) ? tuple : standIn(tuple);
    } catch {
      return this.#exclude(slot);
    }
  }

  /** Records a slot among the members and the irregular values, and gives what the column is to hold. */
  #keep(slot: number, value: unknown, stored: unknown): unknown {
    try {
      const kept = value === NOT_DATA ? this.irregular.add(stored, slot) : value;
      if (kept !== NO_VALUE) this.members?.add(slot);
      return kept;
    } catch {
      return this.#exclude(slot);
    }
  }

  #exclude(slot: number): typeof NO_VALUE {
    this.excluded.add(slot);
    return NO_VALUE;
  }

  /** Takes `slot` out of all but the column. */
  #forget(slot: number, key: unknown): void {
    this.bands?.age();
    const value = this.column.valueAt(slot);
    if (value === NO_VALUE) return;
    this.members?.delete(slot);
    for (const companion of this.#companions) companion.remove(slot, value, key);
    if (this.irregular.slots.has(slot)) this.irregular.remove(value, slot);
    else this.inverse.remove(slot, value, key);
  }

  /** By slot, what the column is to hold and what that stands for; and the slots that belong in `inverse`. */
  #readTable(): { values: unknown[]; stored: unknown[]; regular: number[] } {
    const { entries, size } = this.table;
    const values = new Array<unknown>(entries.length).fill(NO_VALUE);
    const stored = values.slice();
    const regular = new Array<number>(size);
    let count = 0;
    for (let slot = 0; slot < entries.length; slot++) {
      const entry = entries[slot];
      if (!entry) continue;
      const value = this.#standInFor(slot, (stored[slot] = this.#extract(slot, entry)));
      values[slot] = this.#keep(slot, value, stored[slot]);
      if (value !== NOT_DATA && value !== NO_VALUE) regular[count++] = slot;
    }
    regular.length = count;
    return { values, stored, regular };
  }

  #orderBy(comparator: Comparator | undefined, canPlace: (slot: number) => boolean): WholeOrder {
    const { column, table } = this;
    const slots = table.live.toArray().filter((slot) => column.valueAt(slot) !== NO_VALUE);
    const order = new WholeOrder(column, table.keys, slots, comparator, canPlace);
    this.#companions.push(order);
    return order;
  }
}

function isPlainPrimitive(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || value === null;
}

/** A collection can be changed in place, so only a frozen array of primitives can take the place of its like. */
function isUnchanged(kept: unknown, value: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(value) || kept.length !== value.length) return false;
  for (let i = 0; i < value.length; i++) if (isObject(value[i]) || kept[i] !== value[i]) return false;
  return Object.isFrozen(value);
}
