import { BTreeEx } from 'sorted-btree/extended/index.js';
import type { Row, RowOrder } from '../sorting/row-order.js';

const NODE_SIZE = 32;

type Rows = BTreeEx<Row, undefined>;

/** Is told of each row that comes into the window, or goes out of it. */
type WindowWatcher = (row: Row, isEntering: boolean) => void;

/** Sorted rows, of which `size` are shown from `offset` on. Each change costs a few tree operations. */
export class SortedWindow {
  readonly #order: RowOrder;
  readonly #watcher: WindowWatcher;
  /** The rows before the window, in it and after it. A stretch only has rows once the one before it is full. */
  readonly #stretches: readonly Rows[];
  readonly #capacities: readonly number[];
  readonly #showsAll: boolean;

  constructor(sorted: readonly Row[], order: RowOrder, offset: number, size: number, watcher: WindowWatcher) {
    this.#order = order;
    this.#watcher = watcher;
    this.#showsAll = size === Infinity;
    this.#capacities = [offset, size, Infinity];
    this.#stretches = [sorted.slice(0, offset), sorted.slice(offset, offset + size), sorted.slice(offset + size)].map(
      (rows) => BTreeEx.bulkLoad(rows, new Array<undefined>(rows.length), NODE_SIZE, order.compare),
    );
  }

  get size(): number {
    return this.#stretches[1].size;
  }

  /** The rows that are shown. */
  rows(): Row[] {
    // `keysArray` compares, and so loses rows once a sort value has been changed in place.
    return Array.from(this.#stretches[1].keys());
  }

  /** Whether a row that is here is in the window. */
  shows(row: Row): boolean {
    return this.#showsAll || this.#stretches[1].has(row);
  }

  add(row: Row): void {
    let stretch = 0;
    while (this.#isFullBefore(stretch, row)) stretch++;
    this.#put(stretch, row);
    for (; this.#stretches[stretch].size > this.#capacities[stretch]; stretch++) {
      this.#move(this.#stretches[stretch].maxKey()!, stretch, stretch + 1);
    }
  }

  /** False if the row is not where it should be, as when its sort values were changed in place. */
  remove(row: Row): boolean {
    let stretch = 0;
    while (this.#isFullBefore(stretch, row)) stretch++;
    if (!this.#take(stretch, row)) return false;
    for (; stretch < 2 && this.#stretches[stretch + 1].size > 0; stretch++) {
      this.#move(this.#stretches[stretch + 1].minKey()!, stretch + 1, stretch);
    }
    return true;
  }

  /** Whether the stretch is full of rows that all come before `row`. */
  #isFullBefore(stretch: number, row: Row): boolean {
    const rows = this.#stretches[stretch];
    return rows.size >= this.#capacities[stretch] && (rows.size === 0 || this.#order.compare(rows.maxKey()!, row) < 0);
  }

  #move(row: Row, from: number, to: number): void {
    if (!this.#take(from, row)) throw new Error('The order of a view contradicts itself.');
    this.#put(to, row);
  }

  #put(stretch: number, row: Row): void {
    this.#stretches[stretch].set(row, undefined);
    if (stretch === 1) this.#watcher(row, true);
  }

  #take(stretch: number, row: Row): boolean {
    const wasThere = this.#stretches[stretch].delete(row);
    if (wasThere && stretch === 1) this.#watcher(row, false);
    return wasThere;
  }
}
