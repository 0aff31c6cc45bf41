import type { Entry, Order } from '@trl/extractors';
import type { Anchor, LimitFilter, PageRead, PageStart } from '@trl/filters';
import { RowOrder, type Row, type RowRequest } from '../sorting/row-order.js';

/** How many times more rows are sorted each time that a reader of an unchanged cache runs out of them. */
const READ_AHEAD_GROWTH = 16;

/** Rows that were sorted beyond a page. They serve the following pages for as long as the cache is unchanged. */
interface ReadAhead {
  readonly version: number;
  /** The anchor at which they go on. */
  readonly edge: Anchor | null;
  readonly isBackwards: boolean;
  readonly rows: readonly Row[];
  readonly used: number;
  /** How many rows have been shown page after page, with no jump and no write. */
  readonly streak: number;
}

/** A page's entries, and what its `LimitFilter` is to remember once the query has succeeded. */
export interface Page {
  readonly entries: Entry[];
  readonly read: PageRead;
}

/** One reading of the page at which a `LimitFilter` stands. */
export class PageRequest implements RowRequest {
  readonly order: RowOrder;
  readonly after: Row | undefined;
  readonly count: number;
  readonly upTo: number;
  readonly #place: Pick<PageRead, 'page' | 'start' | 'order' | 'source'>;
  readonly #size: number;
  readonly #version: number;
  readonly #ahead: ReadAhead | undefined;

  /** `source` stands for the cache, and `version` for its contents. Without a version, nothing is read ahead. */
  constructor(limit: LimitFilter, order: Order, source: symbol, version = NaN, tick?: () => void) {
    const start = limit.startIn(source, order);
    const ahead = limit.lastReadIn(source, order)?.readAhead as ReadAhead | undefined;
    this.#place = { page: limit.page, start, order, source };
    this.#size = limit.pageSize;
    this.#version = version;
    this.#ahead = ahead?.version === version && continues(start, ahead) ? ahead : undefined;
    this.order = new RowOrder(order, start.kind === 'before', tick);
    this.after = start.kind === 'offset' ? undefined : this.order.rowAt(start.anchor);
    this.count = (start.kind === 'offset' ? start.offset : 0) + this.#size;
    this.upTo = this.#ahead ? Math.max(this.#ahead.rows.length, this.#size) * READ_AHEAD_GROWTH : this.count;
  }

  /** This request, for as many rows as have been read page after page, so that a filter is run ever less often. */
  get extended(): RowRequest {
    const { order, after, upTo } = this;
    const count = Math.min(this.#ahead?.streak ?? 0, upTo);
    return count > this.count ? { order, after, count, upTo } : this;
  }

  /** The page, if the last reading sorted that far. */
  fromReadAhead(): Page | undefined {
    const ahead = this.#ahead;
    return ahead && ahead.used + this.#size <= ahead.rows.length ? this.#cut(ahead.rows, ahead.used) : undefined;
  }

  /** The page, given the rows that this request asks for. */
  from(rows: readonly Row[]): Page {
    return this.#cut(rows, this.count - this.#size);
  }

  /** The page, given the entries of those rows. */
  fromEntries(entries: readonly Entry[]): Page {
    return this.#cut(
      entries.slice(this.count - this.#size, this.count).map((entry) => this.order.rowOf(entry)),
      0,
    );
  }

  #cut(rows: readonly Row[], skipped: number): Page {
    const { page, start, order, source } = this.#place;
    const isBackwards = start.kind === 'before';
    const shown = rows.slice(skipped, skipped + this.#size);
    if (isBackwards) shown.reverse();
    const top = shown.length > 0 ? this.order.anchorOf(shown[0]) : null;
    const bottom = shown.length > 0 ? this.order.anchorOf(shown[shown.length - 1]) : null;
    const edge = isBackwards ? top : bottom;
    const streak = (this.#ahead?.streak ?? 0) + shown.length;
    const readAhead: ReadAhead = {
      version: this.#version,
      edge,
      isBackwards,
      rows,
      used: skipped + shown.length,
      streak,
    };
    return { entries: shown.map((row) => row.entry), read: { page, start, top, bottom, order, source, readAhead } };
  }
}

function continues(start: PageStart, ahead: ReadAhead): boolean {
  return start.kind !== 'offset' && start.anchor === ahead.edge && (start.kind === 'before') === ahead.isBackwards;
}
