import { checkCondition, valuesEqual, type Condition, type Entry, type Needing, type Offers } from '@trl/extractors';
import type { IndexMap, KeySet, ReadonlyKeySet } from '@trl/index';
import type { FilterOf } from '../filter.js';
import { nodesEqual } from '../nodes/equality.js';
import { evaluate } from '../nodes/evaluate.js';
import { toExpression } from '../nodes/expression.js';
import type { CustomNode, Node } from '../nodes/node.js';
import { NO_INDEX } from '../planning/estimate.js';
import { estimateWith, narrowWith } from '../planning/standalone.js';
import type { Priority } from '../priority.js';
import type { ArrayFilter } from './array-filters.js';
import type { LimitFilter } from './limit-filter.js';

/** A built-in filter that a cache of `V`s accepts: one whose paths and operands `V` offers. */
export type Filter<V = unknown> = BaseFilter<V, Offers<V>>;

interface Combinators {
  and(left: Condition<never>, right: Condition<never>): unknown;
  or(left: Condition<never>, right: Condition<never>): unknown;
  xor(left: Condition<never>, right: Condition<never>): unknown;
  forKeys(filter: Condition<never>, keys: Iterable<unknown>): unknown;
  limit(filter: Condition<never>, pageSize: number): unknown;
}

/** @internal The subclasses that the methods below build. They extend this class, so `filters.ts` hands them in. */
export const combinators = {} as Combinators;

/** What every built-in filter can do. It reads `V`s, and needs the paths `N` of them. */
export class BaseFilter<in V = unknown, out N = never> implements Needing<N> {
  declare readonly '~needs'?: readonly [N];
  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(node: Node) {
    this.node = node;
  }

  /** @internal The timeouts and scheduling of the `PriorityFilter`s in this filter. */
  get priority(): Priority | undefined {
    return undefined;
  }

  /** @internal The `LimitFilter` that this filter is or wraps. */
  get limit(): LimitFilter | undefined {
    return undefined;
  }

  /** Whether a value passes. Its key is taken to be null. */
  evaluate(value: V): boolean {
    return evaluate(this.node, { key: null, value });
  }

  /** Whether an entry passes. */
  evaluateEntry(entry: Entry<unknown, V>): boolean {
    return evaluate(this.node, entry);
  }

  /** How many of `keys` would remain, roughly; negative when no index helps. */
  calculateEffectiveness(indexes: IndexMap, keys: ReadonlyKeySet): number {
    return estimateWith(this.node, indexes, keys);
  }

  /** Narrows `keys`. Returns the filter still to be checked, or null. */
  applyIndex(indexes: IndexMap, keys: KeySet): BaseFilter<V> | null {
    const rest = narrowWith(this.node, indexes, keys);
    return rest === this.node ? (this as BaseFilter<V, unknown> as BaseFilter<V>) : rest && new BaseFilter(rest);
  }

  /** A filter that passes what both pass. */
  and<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return combinators.and(this, other) as ArrayFilter<V & W, N | M>;
  }

  /** A filter that passes what either passes. */
  or<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return combinators.or(this, other) as ArrayFilter<V & W, N | M>;
  }

  /** A filter that passes what exactly one of the two passes. */
  xor<W = V, M = never>(other: FilterOf<W, M>): ArrayFilter<V & W, N | M> {
    return combinators.xor(this, other) as ArrayFilter<V & W, N | M>;
  }

  /** This filter, for these keys only. */
  forKeys(keys: Iterable<unknown>): ArrayFilter<V, N> {
    return combinators.forKeys(this, keys) as ArrayFilter<V, N>;
  }

  /** This filter, a page at a time. */
  asLimitFilter(pageSize: number): LimitFilter<V, N> {
    return combinators.limit(this, pageSize) as LimitFilter<V, N>;
  }

  /** Whether `other` says the same thing in the same way. */
  equals(other: unknown): boolean {
    return (
      other instanceof BaseFilter &&
      nodesEqual(this.node, other.node) &&
      (this.limit && other.limit ? this.limit.isAtSamePage(other.limit) : this.limit === other.limit) &&
      valuesEqual(this.priority, other.priority)
    );
  }

  /** The filter as a CohQL condition. What CohQL cannot say stands in angle brackets, and cannot be parsed back. */
  toExpression(): string {
    return toExpression(this.node);
  }

  /** The same as `toExpression()`. */
  toString(): string {
    return this.toExpression();
  }
}

/** @internal What `filter` means. Refuses anything that is not a filter. */
export function nodeOf(filter: Condition<never>): Node {
  if (filter instanceof BaseFilter) return filter.node;
  checkCondition(filter);
  return customNode(filter);
}

/** @internal The timeouts and scheduling within `filter`. */
export function priorityOf(filter: Condition<never>): Priority | undefined {
  return filter instanceof BaseFilter ? filter.priority : undefined;
}

/** @internal The `LimitFilter` that `filter` is or wraps. */
export function limitOf(filter: Condition<never> | undefined): LimitFilter | undefined {
  return filter instanceof BaseFilter ? filter.limit : undefined;
}

/** @internal The node of a filter that is to be a part of another. */
export function partNodeOf(filter: Condition<never>): Node {
  if (!limitOf(filter)) return nodeOf(filter);
  throw new TypeError(
    'A LimitFilter cannot be part of another filter. Combine the filters first, then limit the whole.',
  );
}

function customNode(filter: FilterOf<unknown, unknown>): CustomNode {
  const node: CustomNode = {
    kind: 'custom',
    filter,
    estimate: (indexes, keys) => (filter.applyIndex && filter.calculateEffectiveness?.(indexes, keys)) ?? NO_INDEX,
    narrow(indexes, keys) {
      const rest = filter.applyIndex!(indexes, keys);
      // Only null says that nothing is left; after a forgotten `return`, checking the whole filter is still right.
      return rest === null ? null : rest === undefined ? node : partNodeOf(rest);
    },
  };
  return node;
}
