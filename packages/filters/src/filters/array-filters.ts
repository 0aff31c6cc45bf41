import { describeValue, type Condition } from '@trl/extractors';
import type { FilterOf, NeedsOf } from '../filter.js';
import { flatten, listNode, partsOf, type ListNode } from '../nodes/node.js';
import { combinePriorities, type Priority } from '../priority.js';
import { BaseFilter, partNodeOf, priorityOf } from './base-filter.js';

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
