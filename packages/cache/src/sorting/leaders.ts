import type { Entry } from '@trl/extractors';
import type { Row, RowOrder } from './row-order.js';

/** Sorting a handful of rows over and over would cost more than holding a few more. */
const LEAST_SLACK = 32;

/**
 * Keeps the first `count` of the entries that it is offered, in memory for about twice as many. Once it has seen
 * enough, most entries are turned away by one comparison with the last leader.
 */
export class Leaders {
  /** Every leader, among some that are not, in no order. */
  readonly contenders: Row[] = [];
  readonly #order: RowOrder;
  readonly #count: number;
  readonly #after: Row | undefined;
  #last: Row | undefined = undefined;

  /** Only rows that come after `after` are kept. */
  constructor(order: RowOrder, count: number, after?: Row) {
    this.#order = order;
    this.#count = count;
    this.#after = after;
  }

  /** `first` is what the order's leading extractor reads from `entry`. */
  offer(entry: Entry, first: unknown): void {
    const order = this.#order;
    const last = this.#last;
    const after = this.#after;
    if (last && order.compareFirst(first, last.first) > 0) return;
    if (after && order.compareFirst(first, after.first) < 0) return;
    const row = order.rowOf(entry, first);
    if ((last && order.compare(row, last) > 0) || (after && order.compare(row, after) <= 0)) return;
    if (this.contenders.push(row) >= 2 * this.#count + LEAST_SLACK) this.#last = this.sorted().at(-1);
  }

  /** The leaders, in order. */
  sorted(): Row[] {
    const rows = this.contenders.sort(this.#order.compare);
    if (rows.length > this.#count) rows.length = this.#count;
    return rows;
  }
}
