import { ValueMap, isCollection, remember, valuesEqual, withNullsFirst } from '@trl/extractors';
import { NO_VALUE } from '../columns/form.js';
import { SlotKeys, type ReadonlyKeySet } from '../key-set.js';
import type { SlotTable } from '../slots/slot-table.js';
import { leastOf, sizeOf, union, type Slots } from '../slots/slots.js';
import type { ValueRange } from '../value-range.js';
import { holds, slotsEqualTo, slotsHolding } from './lookups.js';
import type { SlotIndex } from './slot-index.js';

/** Holds an index's data, which is replaced when it is rebuilt. */
interface Owner {
  readonly data: SlotIndex;
}

/** The keys that an index has for one value, as they are whenever they are read. */
class PostedKeys extends SlotKeys {
  readonly table: SlotTable;
  readonly #owner: Owner;
  readonly #value: unknown;

  constructor(owner: Owner, value: unknown) {
    super();
    this.table = owner.data.table;
    this.#owner = owner;
    this.#value = value;
  }

  get slots(): Slots {
    const index = this.#owner.data;
    if (index.definition.extractor.givesTuple) return slotsEqualTo(index, this.#value);
    const holders = slotsHolding(index, this.#value);
    return isCollection(this.#value) ? holders : union([slotsEqualTo(index, this.#value), holders]);
  }

  has(key: unknown): boolean {
    const { table, column, definition } = this.#owner.data;
    const slot = table.slotOf(key);
    const held = slot === undefined ? NO_VALUE : column.valueAt(slot);
    if (held === NO_VALUE) return false;
    const isByElement = isCollection(held) && !definition.extractor.givesTuple;
    return isByElement ? holds(held, this.#value) : valuesEqual(held, this.#value);
  }
}

/** The inverse index as users see it: a live, read-only map from each value or element to its keys. */
export class Contents implements ReadonlyMap<unknown, ReadonlyKeySet> {
  readonly #owner: Owner;
  readonly #range: ValueRange | undefined;

  /** With a `range`, it has only the values in that. */
  constructor(owner: Owner, range?: ValueRange) {
    this.#owner = owner;
    this.#range = range;
  }

  get size(): number {
    return this.#owner.data.irregular.slots.size === 0 && !this.#range
      ? this.#owner.data.inverse.distinctCount
      : this.#distinctValues().length;
  }

  get(value: unknown): ReadonlyKeySet | undefined {
    const keys = new PostedKeys(this.#owner, remember(value));
    return this.#isInRange(value) && sizeOf(keys.slots) > 0 ? keys : undefined;
  }

  has(value: unknown): boolean {
    return this.get(value) !== undefined;
  }

  keys(): MapIterator<unknown> {
    const values = this.#distinctValues().map(remember);
    const { ordered, comparator } = this.#owner.data.definition;
    return (ordered ? values.sort(withNullsFirst(comparator)) : values).values();
  }

  *values(): MapIterator<ReadonlyKeySet> {
    for (const [, keys] of this) yield keys;
  }

  *entries(): MapIterator<[unknown, ReadonlyKeySet]> {
    for (const value of this.keys()) yield [value, new PostedKeys(this.#owner, value)];
  }

  [Symbol.iterator](): MapIterator<[unknown, ReadonlyKeySet]> {
    return this.entries();
  }

  forEach(visit: (keys: ReadonlyKeySet, value: unknown, map: this) => void): void {
    for (const [value, keys] of this) visit(keys, value, this);
  }

  #isInRange(value: unknown): boolean {
    return !this.#range || this.#range.includes(value ?? null);
  }

  #distinctValues(): unknown[] {
    const index = this.#owner.data;
    const { inverse, irregular, definition } = index;
    const values: unknown[] = [];
    inverse.forEach(
      (slots, value) => this.#isInRange(value) && values.push(index.storedAt(leastOf(slots))),
      this.#range,
    );
    const seen = new ValueMap<true>();
    for (const held of irregular.slots.toArray().map((slot) => index.valueAt(slot))) {
      for (const value of isCollection(held) && !definition.extractor.givesTuple ? held : [held]) {
        if (!this.#isInRange(value) || seen.get(value) || sizeOf(inverse.slotsOf(value ?? null)) > 0) continue;
        seen.set(value, true);
        values.push(value ?? null);
      }
    }
    return values;
  }
}
