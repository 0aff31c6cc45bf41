import { toOrder, type Condition, type Entry, type OrderLike } from '@trl/extractors';
import { checkPageSize, limitOf } from '@trl/filters';
import type { NameAndTypeMappings } from '@trl/terms';
import { checkIsObject } from '../options.js';
import { Cursors } from '../paging/cursors.js';
import type { Reader } from './reader.js';
import { RowOrder } from '../sorting/row-order.js';
import { sortedRows } from '../sorting/sorted-rows.js';

/** Which page `Cache.page` gives. */
export interface PageOptions<V = unknown, P extends string = string> {
  /** The most entries that the page has. */
  readonly size: number;
  /** Defaults to key order. */
  readonly order?: OrderLike<V, P>;
  /** The `next` of the page before. Without it, or if it is empty, the page is the first. */
  readonly after?: string | null;
  /** The classes of the sort values, if any are instances other than decimals and instants. */
  readonly mappings?: NameAndTypeMappings;
}

/** A page of entries, and the way to the next. */
export interface CursorPage<K = unknown, V = unknown> {
  readonly entries: Entry<K, V>[];
  /** A URL-safe cursor to pass as `after`, or null on the last page. */
  readonly next: string | null;
}

/** @internal The page after a cursor. Nothing is remembered from one page to the next. */
export function readPage<V, P extends string>(
  reader: Reader,
  filter: Condition | undefined,
  options: PageOptions<V, P>,
): CursorPage {
  checkIsObject(options);
  const { size, after, mappings } = options;
  checkPageSize(size);
  if (limitOf(filter)) throw new TypeError('page() does its own paging, so its filter cannot be a LimitFilter.');
  const order = toOrder(options.order);
  return reader.run(filter, (query) => {
    const rowOrder = new RowOrder(order, false, query.context.deadline?.tick);
    const cursors = new Cursors(order, rowOrder, mappings);
    const start = after == null || after === '' ? undefined : cursors.rowAt(after, reader.store.table);
    // One row more tells whether this page is the last.
    const count = size + 1;
    const rows = sortedRows(query, reader.store.indexes, { order: rowOrder, after: start, count, upTo: count });
    return {
      entries: rows.slice(0, size).map((row) => row.entry),
      next: rows.length > size ? cursors.after(rows[size - 1]) : null,
    };
  });
}
