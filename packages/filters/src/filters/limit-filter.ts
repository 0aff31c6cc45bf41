import { describeCondition, describeValue, valuesEqual, type Condition, type Order } from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { startOfPage, type Anchor, type PageRead, type PageStart } from '../paging.js';
import type { Priority } from '../priority.js';
import { BaseFilter, partNodeOf, priorityOf } from './base-filter.js';

/**
 * Gives the results of a filter a page at a time. The next and the previous page continue from the edge of the page
 * last read, so an entry that stays unchanged is seen exactly once, whatever else is written meanwhile.
 */
export class LimitFilter<V = unknown, N = never> extends BaseFilter<V, N> {
  /** What is paged through. */
  readonly filter: Condition<V>;
  /** @internal */
  lastRead: PageRead | undefined;
  #page = 0;
  #pageSize: number;

  constructor(filter: FilterOf<V, N>, pageSize: number) {
    super(partNodeOf(filter));
    this.filter = filter;
    this.lastRead = undefined;
    this.#pageSize = checkPageSize(pageSize);
  }

  /** @internal */
  override get priority(): Priority | undefined {
    return priorityOf(this.filter);
  }

  /** @internal */
  override get limit(): LimitFilter {
    return this as unknown as LimitFilter;
  }

  /** The page that a query gives, from 0. */
  get page(): number {
    return this.#page;
  }

  /** The most entries that a page has. */
  get pageSize(): number {
    return this.#pageSize;
  }

  /** The first entry of the page last read, if there was one. */
  get topAnchor(): Anchor | null {
    return this.lastRead?.top ?? null;
  }

  /** The last entry of the page last read, if there was one. */
  get bottomAnchor(): Anchor | null {
    return this.lastRead?.bottom ?? null;
  }

  /** Moves on one page. */
  nextPage(): void {
    this.#page++;
  }

  /** Moves back one page. */
  previousPage(): void {
    if (this.#page === 0) throw new RangeError('There is no page before page 0.');
    this.#page--;
  }

  /** Moves to any page. A jump counts entries from the start; page 0 starts afresh. */
  setPage(page: number): void {
    if (!Number.isSafeInteger(page) || page < 0) {
      throw new RangeError(`A page must be an integer, 0 or more, but got ${describeValue(page)}.`);
    }
    this.#page = page;
    if (page === 0) this.lastRead = undefined;
  }

  /** Changes the size of the pages to come. The next page still continues from the last. */
  setPageSize(pageSize: number): void {
    this.#pageSize = checkPageSize(pageSize);
  }

  /** A copy at the same page, which moves by itself. */
  clone(): LimitFilter<V, N> {
    const copy = new LimitFilter<V, N>(this.filter, this.#pageSize);
    copy.#page = this.#page;
    copy.lastRead = this.lastRead;
    return copy;
  }

  /** The current page of `items`, by offset. The items are neither filtered nor sorted. */
  extractPage<T>(items: Iterable<T>): T[] {
    const page: T[] = [];
    let toSkip = this.#page * this.#pageSize;
    for (const item of items) if (toSkip-- <= 0 && page.push(item) === this.#pageSize) break;
    return page;
  }

  override toExpression(): string {
    return `<${describeCondition(this.filter)}, page ${this.#page} of size ${this.#pageSize}>`;
  }

  /** @internal The page last read, unless that was in another cache or order. */
  lastReadIn(source: symbol, order: Order): PageRead | undefined {
    const last = this.lastRead;
    return last && (last.source ?? source) === source && last.order.equals(order) ? last : undefined;
  }

  /** @internal Where the current page starts. */
  startIn(source: symbol, order: Order): PageStart {
    return startOfPage(this.#page, this.#pageSize, this.lastReadIn(source, order));
  }

  /** @internal */
  isAtSamePage(other: LimitFilter): boolean {
    const place = (filter: LimitFilter<never, unknown>): unknown => [
      filter.page,
      filter.pageSize,
      filter.topAnchor,
      filter.bottomAnchor,
    ];
    return valuesEqual(place(this), place(other));
  }
}

/** @internal Refuses a size that is not a positive integer. */
export function checkPageSize(pageSize: number): number {
  if (Number.isSafeInteger(pageSize) && pageSize > 0) return pageSize;
  throw new RangeError(`A page size must be a positive integer, but got ${describeValue(pageSize)}.`);
}
