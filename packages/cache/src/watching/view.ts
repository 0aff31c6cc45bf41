import { toOrder, type Condition, type Entry } from '@trl/extractors';
import { limitOf } from '@trl/filters';
import type { Reader } from '../reading/reader.js';
import { RowOrder, type Row } from '../sorting/row-order.js';
import type { Change, Observer } from '../store/store.js';
import type { Writer } from '../writing/writer.js';
import { Listeners, type CacheListener, type ListenerOptions } from './listeners.js';
import { SortedWindow } from './sorted-window.js';

/** A continuous query: a result that is kept up to date write by write. */
export interface View<K = unknown, V = unknown> {
  /** How many entries the view holds. */
  readonly size: number;
  /** The entries, in the view's order or else in key order, in a fresh array. */
  entrySet(): Entry<K, V>[];
  /** The keys of `entrySet()`. */
  keySet(): K[];
  /** The values of `entrySet()`. */
  values(): V[];
  /** Tells `listener` of the entries that enter, change in or leave the view. Returns a function that unsubscribes. */
  addListener(listener: CacheListener<K, V>, options?: ListenerOptions<K, V>): () => void;
  /** Stops following the cache and telling listeners. The view keeps the entries that it has. */
  close(): void;
}

/** What one write did to one key of the window. */
interface Move {
  before: Entry | undefined;
  after: Entry | undefined;
}

/** @internal Holds every match in order, and not just those that it shows, so that it never has to run its query again. */
export class LiveView implements View, Observer {
  readonly #writer: Writer;
  readonly #filter: Condition | undefined;
  readonly #order: RowOrder;
  readonly #offset: number;
  readonly #capacity: number;
  readonly #listeners: Listeners;
  readonly #rowsBySlot = new Map<number, Row>();
  /** By key, for the write under way. */
  readonly #moves = new Map<unknown, Move>();
  #window: SortedWindow;

  constructor(writer: Writer, reader: Reader, filter: Condition | undefined, order: unknown) {
    const limit = limitOf(filter);
    this.#writer = writer;
    this.#filter = filter;
    this.#order = new RowOrder(toOrder(order));
    this.#offset = limit ? limit.page * limit.pageSize : 0;
    this.#capacity = limit?.pageSize ?? Infinity;
    this.#listeners = new Listeners(writer);
    this.#window = reader.run(filter, (query) => {
      const { entries } = writer.store.table;
      for (const slot of query.select().asBitset().toArray())
        this.#rowsBySlot.set(slot, this.#order.lastingRowOf(entries[slot]!));
      return this.#sortIntoWindow();
    });
    writer.store.observe(this);
  }

  get size(): number {
    this.#writer.settle();
    return this.#window.size;
  }

  entrySet(): Entry[] {
    this.#writer.settle();
    return this.#window.rows().map((row) => row.entry);
  }

  keySet(): unknown[] {
    return this.entrySet().map((entry) => entry.key);
  }

  values(): unknown[] {
    return this.entrySet().map((entry) => entry.value);
  }

  addListener(listener: CacheListener, options?: ListenerOptions): () => void {
    return this.#listeners.add(listener, options);
  }

  close(): void {
    this.#writer.store.unobserve(this);
    this.#listeners.close();
  }

  changed({ slot, after, cause }: Change): void {
    const old = this.#rowsBySlot.get(slot);
    const row = after && this.#rowIfMatching(after);
    if (row) this.#rowsBySlot.set(slot, row);
    else if (old) this.#rowsBySlot.delete(slot);
    else return;
    try {
      if (old && !this.#window.remove(old)) this.#sortAgain();
      else if (row) this.#window.add(row);
    } catch (error) {
      this.#recover(slot, error);
    }
    if (this.#moves.size === 0) return;
    // Those that leave go first, so that a listener's copy of a top N never holds more than N.
    for (const move of this.#moves.values()) if (!move.after) this.#listeners.changed({ ...move, cause });
    for (const move of this.#moves.values()) if (move.after) this.#listeners.changed({ ...move, cause });
    this.#moves.clear();
  }

  /** An entry on which the filter or an extractor throws is left out. */
  #rowIfMatching(entry: Entry): Row | undefined {
    try {
      return !this.#filter || this.#filter.evaluateEntry(entry) ? this.#order.lastingRowOf(entry) : undefined;
    } catch (error) {
      this.#writer.events.report(error);
      return undefined;
    }
  }

  /** After a comparator threw, goes on without the entry just written, or closes if that was not the cause. */
  #recover(slot: number, error: unknown): void {
    this.#writer.events.report(error);
    this.#rowsBySlot.delete(slot);
    try {
      this.#sortAgain();
    } catch (cause) {
      this.#writer.events.report(new Error('A view was closed, because its comparator keeps failing.', { cause }));
      this.close();
    }
  }

  #sortAgain(): void {
    const window = this.#sortIntoWindow();
    for (const row of this.#window.rows()) this.#noteMove(row, false);
    for (const row of window.rows()) this.#noteMove(row, true);
    this.#window = window;
  }

  #sortIntoWindow(): SortedWindow {
    const sorted = [...this.#rowsBySlot.values()].sort(this.#order.compare);
    const watcher = (row: Row, isEntering: boolean): void => this.#noteMove(row, isEntering);
    return new SortedWindow(sorted, this.#order, this.#offset, this.#capacity, watcher);
  }

  #noteMove({ entry }: Row, isEntering: boolean): void {
    if (this.#listeners.isEmpty) return;
    const move = this.#moves.get(entry.key) ?? { before: isEntering ? undefined : entry, after: undefined };
    move.after = isEntering ? entry : undefined;
    this.#moves.set(entry.key, move);
  }
}
