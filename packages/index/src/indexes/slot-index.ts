import {
  NOT_DATA,
  ValueMap,
  compareValues,
  copyData,
  isCollection,
  type Comparator,
  type Condition,
  type Entry,
  type ValueExtractor,
} from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { post, postingBytes, toPosting, unpost, type Posting, type PostingMap } from '../slots/posting.js';
import type { SlotTable } from '../slots/slot-table.js';
import { NO_SLOTS, type Slots } from '../slots/slots.js';
import { CustomOrder } from './custom-order.js';
import { IrregularValues } from './irregular-values.js';
import { PostingTree } from './posting-tree.js';

/** What an index gives for a key that it does not hold. Null is a value like any other. */
export const NO_VALUE: unique symbol = Symbol('NO_VALUE');

/** @internal What is indexed, and how. */
export interface IndexDefinition {
  readonly extractor: ValueExtractor;
  readonly ordered: boolean;
  readonly comparator: Comparator | undefined;
  readonly condition: Condition | undefined;
}

/** @internal The data of one index, in terms of the slots of a table. */
export class SlotIndex {
  readonly definition: IndexDefinition;
  readonly table: SlotTable;
  /** The forward index: what was extracted for each slot, or `NO_VALUE`. */
  readonly column: unknown[];
  /** The inverse index of the values that are plain data and not collections. */
  readonly postings: PostingMap;
  /** `postings`, if they are in the natural order. */
  readonly tree: PostingTree | undefined;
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
    this.#customOrder = ordered && !isNatural ? new CustomOrder(comparator) : undefined;
    const groups = this.#groupTable();
    this.tree = ordered && isNatural ? PostingTree.from(groups) : undefined;
    this.postings = this.tree ?? groups;
  }

  /** Estimated bytes. */
  get units(): number {
    let bytes = this.column.length * 8 + this.irregular.units;
    const bytesPerValue = this.tree ? 20 : 48;
    this.postings.forEach((posting) => (bytes += bytesPerValue + postingBytes(posting)));
    this.#customOrder?.tree?.forEach((posting) => (bytes += 20 + postingBytes(posting)));
    return bytes;
  }

  /** The slots whose whole value is plain data that equals `value`. */
  slotsOf(value: unknown): Slots {
    return this.postings.get(value ?? null) ?? NO_SLOTS;
  }

  /** Every indexed slot in the order of `comparator`, if the index has that. */
  sortedBy(comparator: Comparator | undefined): PostingTree | undefined {
    if (this.irregular.slots.size > 0 || this.excluded.size > 0) return undefined;
    if (!comparator || comparator === compareValues) return this.tree;
    return comparator === this.definition.comparator ? this.#customOrder?.tree : undefined;
  }

  /** Indexes the entry now in `slot`, in place of whatever was there. */
  set(slot: number, entry: Entry): void {
    const { column } = this;
    if (slot === column.length) column.push(NO_VALUE);
    const value = this.#extract(slot, entry);
    // An object may have been changed in place, so only a primitive can be known to be unchanged.
    if (Object.is(value, column[slot]) && (typeof value !== 'object' || value === null)) return;
    this.#unpost(slot);
    if (this.#keep(slot, value)) post(this.postings, column[slot], slot);
  }

  /** Forgets `slot`, which has left the table. */
  delete(slot: number): void {
    this.#unpost(slot);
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

  /** Records `value` everywhere but in `postings`, and says whether it belongs there. */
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
    if (data !== NOT_DATA) this.#customOrder?.add(data, slot);
    return data !== NOT_DATA;
  }

  #unpost(slot: number): void {
    const value = this.column[slot];
    if (value === NO_VALUE) return;
    this.column[slot] = NO_VALUE;
    this.members?.delete(slot);
    if (this.irregular.slots.has(slot)) return this.irregular.remove(value, slot);
    unpost(this.postings, value, slot);
    this.#customOrder?.remove(value, slot);
  }

  #groupTable(): PostingMap {
    const { entries } = this.table;
    const groups = new ValueMap<Posting>();
    for (let slot = 0; slot < entries.length; slot++) {
      const entry = entries[slot];
      if (!entry || !this.#keep(slot, this.#extract(slot, entry))) continue;
      const value = this.column[slot];
      const group = groups.get(value) as number | number[] | undefined;
      if (typeof group === 'object') group.push(slot);
      else groups.set(value, group === undefined ? slot : [group, slot]);
    }
    groups.forEach((group, value) => Array.isArray(group) && groups.set(value, toPosting(group)));
    return groups;
  }
}
