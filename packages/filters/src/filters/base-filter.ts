// `BaseFilter`, and the subclasses that its own methods build. Each needs the other, so they share a module.
import { Extractors, describeCondition, describeValue, toExtractor, valuesEqual } from '@trl/extractors';
import type { Condition, ExtractorLike, Need, Offers, Order, ValueExtractor } from '@trl/extractors';
import type { IndexMap, KeySet } from '@trl/index';
import type { FilterOf, NeedsOf } from '../filter.js';
import { OneOfMatcher } from '../matchers/equal.js';
import type { Matcher } from '../matchers/matcher.js';
import { flatten, listNode, notNode, partsOf, valueNode, type ListNode, type ValueNode } from '../nodes/node.js';
import { checkPageSize, startOfPage, type Anchor, type PageRead, type PageStart } from '../paging.js';
import { narrowWith } from '../planning/standalone.js';
import { combinePriorities, type Priority } from '../priority.js';
import { NodeFilter, partNodeOf, priorityOf } from './node-filter.js';
import { ownOperands } from './operands.js';

/** A built-in filter that a cache of `V`s accepts: one whose paths and operands `V` offers. */
export type Filter<V = unknown> = BaseFilter<V, Offers<V>>;

/** What every built-in filter can do. It reads `V`s, and needs the paths `N` of them. */
export class BaseFilter<in V = unknown, out N = never> extends NodeFilter<V, N> {
  /** Narrows `keys`. Returns the filter still to be checked, or null. */
  applyIndex(indexes: IndexMap, keys: KeySet): BaseFilter<V> | null {
    const rest = narrowWith(this.node, indexes, keys);
    return rest === this.node ? (this as BaseFilter<V, unknown> as BaseFilter<V>) : rest && new BaseFilter(rest);
  }

  /** A filter that passes what both pass. */
  and<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return new AndFilter<V & W, N, M>(this, other);
  }

  /** A filter that passes what either passes. */
  or<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return new OrFilter<V & W, N, M>(this, other);
  }

  /** A filter that passes what exactly one of the two passes. */
  xor<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return new XorFilter<V & W, N, M>(this, other);
  }

  /** This filter, for these keys only. */
  forKeys(keys: Iterable<unknown>): ArrayFilter<V, N> {
    return new AndFilter<V, never, N>(new InFilter(Extractors.key(), keys), this);
  }

  /** This filter, a page at a time. */
  asLimitFilter(pageSize: number): LimitFilter<V, N> {
    return new LimitFilter<V, N>(this, pageSize);
  }
}

/** Filters of `V`s, whose own types `F` are kept so that their needs add up. */
export type FilterList<V, F> = F & readonly FilterOf<V, unknown>[];

/** A filter that combines a list of others. */
export abstract class ArrayFilter<in V = unknown, out N = never> extends BaseFilter<V, N> {
  /** The parts, as given. */
  readonly filters: readonly Condition<V>[];
  private readonly partsPriority: Priority | undefined;

  /** @internal */
  constructor(kind: ListNode['kind'], filters: readonly Condition<V>[]) {
    if (!Array.isArray(filters))
      throw new TypeError(`Expected an array of filters, but got ${describeValue(filters)}.`);
    const own = Array.from<Condition<V>>(filters);
    super(listNode(kind, own.map(partNodeOf)));
    this.filters = own;
    let priority: Priority | undefined;
    for (const filter of own) priority = combinePriorities(priority, priorityOf(filter));
    this.partsPriority = priority;
  }

  /** @internal */
  override get priority(): Priority | undefined {
    return this.partsPriority;
  }

  /** Whether this is a copy made by `honorOrder`. */
  get honorsOrder(): boolean {
    return (this.node as ListNode).isFixed;
  }

  /** A copy whose parts the planner applies in their written order. A chain such as `a.and(b).and(c)` is one list. */
  honorOrder(): this {
    const node = this.node as ListNode;
    const copy = Object.create(Object.getPrototypeOf(this) as object) as this;
    return Object.assign(copy, this, { node: listNode(node.kind, partsOf(node), true) });
  }

  /** @internal The parts, with those of the same kind spliced in, so that a long chain needs no recursion. */
  flattened(): readonly Condition<V>[] {
    const { kind } = this.node;
    return flatten<Condition<V>>(this, kind !== 'xor', (part) =>
      part instanceof ArrayFilter && part.node.kind === kind && part.honorsOrder === this.honorsOrder
        ? (part as ArrayFilter<V>).filters
        : undefined,
    );
  }
}

/** Passes what every one of `filters` passes. With none, it passes everything. */
export class AllFilter<V = unknown, F extends readonly unknown[] = readonly never[]> extends ArrayFilter<
  V,
  NeedsOf<F[number]>
> {
  constructor(filters: FilterList<V, F>) {
    super('all', filters);
  }
}

/** Passes what any of `filters` passes. With none, it passes nothing. */
export class AnyFilter<V = unknown, F extends readonly unknown[] = readonly never[]> extends ArrayFilter<
  V,
  NeedsOf<F[number]>
> {
  constructor(filters: FilterList<V, F>) {
    super('any', filters);
  }
}

/** Passes what both filters pass. */
export class AndFilter<V = unknown, N = never, M = never> extends AllFilter<V, FilterOf<never, N | M>[]> {
  constructor(left: FilterOf<V, N>, right: FilterOf<V, M>) {
    super([left, right]);
  }
}

/** Passes what either filter passes. */
export class OrFilter<V = unknown, N = never, M = never> extends AnyFilter<V, FilterOf<never, N | M>[]> {
  constructor(left: FilterOf<V, N>, right: FilterOf<V, M>) {
    super([left, right]);
  }
}

/** Passes what exactly one of the two filters passes. */
export class XorFilter<V = unknown, N = never, M = never> extends ArrayFilter<V, N | M> {
  constructor(left: FilterOf<V, N>, right: FilterOf<V, M>) {
    super('xor', [left, right]);
  }
}

/** A filter that tests one extracted value. */
export abstract class ExtractorFilter<in V, out N> extends BaseFilter<V, N> {
  /** @internal */
  constructor(extractor: ExtractorLike<V>, matcher: Matcher, isNegated = false) {
    const node = valueNode(toExtractor(extractor), matcher);
    super(isNegated ? notNode(node) : node);
  }

  /** What reads the value to test. */
  get extractor(): ValueExtractor<V> {
    return this.valueNode.extractor;
  }

  /** @internal */
  protected get valueNode(): ValueNode {
    return (this.node.kind === 'not' ? this.node.part : this.node) as ValueNode;
  }
}

/** Passes when the extracted value equals one of `values`. */
export class InFilter<V = unknown, P extends string = never, const T = unknown> extends ExtractorFilter<V, Need<P, T>> {
  /** What the extracted value may equal. */
  readonly values: readonly unknown[];

  constructor(extractor: ExtractorLike<V, P>, values: Iterable<T>) {
    const own = ownOperands(values);
    super(extractor, new OneOfMatcher(own));
    this.values = own;
  }
}

/**
 * Gives the results of a filter a page at a time. The next and the previous page continue from the edge of the page
 * last read, so an entry that stays unchanged is seen exactly once, whatever else is written meanwhile.
 */
export class LimitFilter<V = unknown, N = never> extends BaseFilter<V, N> {
  /** What is paged through. */
  readonly filter: Condition<V>;
  /** @internal */
  lastRead: PageRead | undefined;
  #forgottenOrder: Order | undefined = undefined;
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

  /** @internal The order of the last read, which starting afresh does not change. */
  get lastOrder(): Order | undefined {
    return this.lastRead?.order ?? this.#forgottenOrder;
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
    if (page > 0) return;
    this.#forgottenOrder = this.lastOrder;
    this.lastRead = undefined;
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
    copy.#forgottenOrder = this.#forgottenOrder;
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
