import { describeValue, type Order } from '@trl/extractors';

/** A place in an order: the sort values and the key of the entry at the edge of a page. */
export interface Anchor {
  /** What each criterion of the order read from the entry. */
  readonly values: readonly unknown[];
  readonly key: unknown;
}

/** @internal Where a page lies: so many entries into the order, or just after or before an anchor. */
export type PageStart =
  { readonly kind: 'offset'; readonly offset: number } | { readonly kind: 'after' | 'before'; readonly anchor: Anchor };

/** @internal What a `LimitFilter` knows of the page that it read last. */
export interface PageRead {
  readonly page: number;
  readonly start: PageStart;
  /** Null, as is `bottom`, if the page was empty. */
  readonly top: Anchor | null;
  readonly bottom: Anchor | null;
  readonly order: Order;
  /** Stands for the cache. Undefined for a filter that came from another process, which any cache may continue. */
  readonly source: symbol | undefined;
  /** What the cache sorted beyond this page, for its own use. */
  readonly readAhead?: unknown;
}

/** @internal Where `page` starts, given the page read last in the same cache and order. */
export function startOfPage(page: number, pageSize: number, last: PageRead | undefined): PageStart {
  if (last?.page === page && last.start.kind !== 'offset') return last.start;
  if (last?.page === page - 1) {
    if (last.bottom) return { kind: 'after', anchor: last.bottom };
    // Nothing was on the empty page, so this one starts where that one did.
    if (last.start.kind === 'after') return last.start;
    if (last.start.kind === 'before') return { kind: 'offset', offset: 0 };
  }
  if (last?.page === page + 1 && last.top) return { kind: 'before', anchor: last.top };
  return { kind: 'offset', offset: page * pageSize };
}

/** @internal Refuses a size that is not a positive integer. */
export function checkPageSize(pageSize: number): number {
  if (Number.isSafeInteger(pageSize) && pageSize > 0) return pageSize;
  throw new RangeError(`A page size must be a positive integer, but got ${describeValue(pageSize)}.`);
}
