import { hashValue, isObject, valuesEqual, type Condition, type Entry } from '@trl/extractors';
import { FilterRun, limitOf } from '@trl/filters';
import { NO_VALUE } from '@trl/index';
import { Row, type RowOrder } from '../sorting/row-order.js';
import { sortedRows } from '../sorting/sorted-rows.js';
import { keyOf, type Change } from '../store/change.js';
import type { Store } from '../store/store.js';
import { SortedWindow } from './sorted-window.js';

/** How many rows a top N holds beyond its own at first. Each time that it runs out, it takes twice as many. */
const SPARE_ROWS = 32;

/** Is told what happens to the rows. */
export interface RowsOwner {
  /** An entry came into the rows that are shown, or went out of them. */
  moved(entry: Entry, isEntering: boolean): void;
  /** The entry with `key` began or ceased to be held, whether it is shown or not. */
  holds(key: unknown, isHeld: boolean): void;
}

/** A row as a view holds it. */
class HeldRow extends Row {
  /** A new entry with the same sort values takes the row over. */
  declare entry: Entry;
  /** Of the sort values when the row was put in its place. An instance among them may be changed behind our back. */
  readonly #fingerprint = this.#takeFingerprint();

  get hasDrifted(): boolean {
    return this.#fingerprint !== 0 && this.#takeFingerprint() !== this.#fingerprint;
  }

  /** Whether `other` has the same sort values. An object does not count, since it may hide a change. */
  standsWith({ first, rest }: Row): boolean {
    return (
      this.#fingerprint === 0 &&
      this.first === first &&
      (rest.length === 0 || rest.every((value, i) => value === this.rest[i]))
    );
  }

  #takeFingerprint(): number {
    return isObject(this.first) || this.rest.some(isObject) ? hashValue([this.first, this.rest]) || 1 : 0;
  }
}

/** The first matches of a filter, in order, kept up to date write by write. */
export class ViewRows {
  readonly #store: Store;
  readonly #filter: Condition | undefined;
  readonly #order: RowOrder;
  readonly #owner: RowsOwner;
  readonly #offset: number;
  readonly #capacity: number;
  #window: SortedWindow;
  #byKey = new Map<unknown, HeldRow>();
  /** Every match up to this row is held, and none after it. Undefined when they all are. */
  #horizon: HeldRow | undefined = undefined;
  #spare = SPARE_ROWS;
  /** The entries on which the comparator threw, once there has been one. */
  #unsortable: WeakSet<Entry> | undefined = undefined;

  constructor(store: Store, filter: Condition | undefined, order: RowOrder, owner: RowsOwner) {
    const limit = limitOf(filter);
    this.#store = store;
    this.#filter = filter;
    this.#order = order;
    this.#owner = owner;
    this.#offset = limit ? limit.page * limit.pageSize : 0;
    this.#capacity = limit?.pageSize ?? Infinity;
    this.#window = this.#windowOf([]);
  }

  /** How many rows are shown. */
  get size(): number {
    return this.#window.size;
  }

  /** The entries that are shown. */
  entries(): Entry[] {
    return this.#window.rows().map((row) => row.entry);
  }

  /** The keys of all the rows that are held. */
  keys(): Iterable<unknown> {
    return this.#byKey.keys();
  }

  /** Takes the rows that `query`, a run of the filter, gives. */
  load(query: FilterRun): void {
    const order = this.#order;
    const count = this.#offset + this.#capacity + this.#spare;
    if (count < this.#store.table.size) {
      const rows = sortedRows(query, this.#store.indexes, { order, after: undefined, count, upTo: count }).slice(
        0,
        count,
      );
      const first = rows.map(({ entry }) => order.lastingRowOf(entry));
      if (first.length < count) return this.#hold(first, undefined);
      if (this.#isIndexedAsItIs(first[count - 1].entry)) return this.#hold(first, first[count - 1]);
    }
    this.#hold(
      query
        .select()
        .entries()
        .map((entry) => order.lastingRowOf(entry)),
      undefined,
    );
  }

  /** Throws only if the comparator fails even without the entry that was written. */
  follow(change: Change): void {
    const row = change.after && this.#rowIfMatching(change.after, true);
    try {
      if (!this.#exchange(keyOf(change), row)) this.#reload();
    } catch (error) {
      this.#store.events.report(error);
      this.#unsortable ??= new WeakSet();
      if (change.after) this.#unsortable.add(change.after);
      this.#reload();
    }
  }

  /** Puts `row` in the place of the one that `key` had. False if the rows have to be read again. */
  #exchange(key: unknown, match: Row | undefined): boolean {
    const old = this.#byKey.get(key);
    const horizon = this.#horizon;
    if (!old && !match) return true;
    if (old?.hasDrifted || horizon?.hasDrifted) return false;
    if (old && match && old.standsWith(match)) {
      if (this.#window.shows(old)) {
        this.#owner.moved(old.entry, false);
        this.#owner.moved(match.entry, true);
      }
      old.entry = match.entry;
      return true;
    }
    const row = match && !(horizon && this.#order.compare(match, horizon) > 0) ? heldAs(match) : undefined;
    if (row) this.#byKey.set(key, row);
    else this.#byKey.delete(key);
    if (!old !== !row) this.#owner.holds(key, !old);
    if (old && !this.#window.remove(old)) return false;
    if (row) this.#window.add(row);
    return !horizon || this.#window.size === this.#capacity;
  }

  #reload(): void {
    const { table, indexes } = this.#store;
    this.#spare *= 2;
    try {
      if (!this.#unsortable) return this.load(new FilterRun(indexes, this.#filter));
    } catch {
      // A query stops at an entry on which it throws, where a view leaves that entry out.
    }
    const sortable = table.entries.filter((entry) => entry && !this.#unsortable?.has(entry)) as Entry[];
    this.#hold(
      sortable.flatMap((entry) => this.#rowIfMatching(entry) ?? []),
      undefined,
    );
  }

  /** An entry that was changed in place, and is yet to be put again, is not where an ordered index has it. */
  #isIndexedAsItIs(entry: Entry): boolean {
    const { table, indexes } = this.#store;
    const slot = table.slotOf(entry.key)!;
    return indexes.all.every(({ ordered, data, extractor }) => {
      const indexed = ordered ? data.valueAt(slot) : NO_VALUE;
      return indexed === NO_VALUE || valuesEqual(indexed, extractor.extractFromEntry(entry));
    });
  }

  #hold(rows: Row[], horizon: Row | undefined): void {
    const held = rows.map(heldAs).sort(this.#order.compare);
    const window = this.#windowOf(held);
    const byKey = new Map<unknown, HeldRow>();
    for (const row of held) byKey.set(row.key, row);
    for (const key of this.#byKey.keys()) if (!byKey.has(key)) this.#owner.holds(key, false);
    for (const key of byKey.keys()) if (!this.#byKey.has(key)) this.#owner.holds(key, true);
    for (const { entry } of this.#window.rows()) this.#owner.moved(entry, false);
    for (const { entry } of window.rows()) this.#owner.moved(entry, true);
    this.#window = window;
    this.#byKey = byKey;
    this.#horizon = horizon && heldAs(horizon);
  }

  #windowOf(sorted: readonly Row[]): SortedWindow {
    const watcher = ({ entry }: Row, isEntering: boolean): void => this.#owner.moved(entry, isEntering);
    return new SortedWindow(sorted, this.#order, this.#offset, this.#capacity, watcher);
  }

  /** An entry on which the filter or an extractor throws is left out. */
  #rowIfMatching(entry: Entry, isReported = false): Row | undefined {
    try {
      return !this.#filter || this.#filter.evaluateEntry(entry) ? this.#order.lastingRowOf(entry) : undefined;
    } catch (error) {
      if (isReported) this.#store.events.report(error);
      return undefined;
    }
  }
}

function heldAs({ entry, first, rest }: Row): HeldRow {
  return new HeldRow(entry, first, rest);
}
