import { checkCondition, printable, valuesEqual, type Condition, type Entry, type Needing } from '@trl/extractors';
import type { IndexMap, ReadonlyKeySet } from '@trl/index';
import type { FilterOf } from '../filter.js';
import { nodesEqual } from '../nodes/equality.js';
import { evaluate } from '../nodes/evaluate.js';
import { toExpression } from '../nodes/expression.js';
import type { CustomNode, Node } from '../nodes/node.js';
import { NO_INDEX } from '../planning/estimate.js';
import { estimateWith } from '../planning/standalone.js';
import type { Priority } from '../priority.js';
import type { LimitFilter } from './base-filter.js';

/** What a built-in filter can do by itself. It reads `V`s, and needs the paths `N` of them. */
export abstract class NodeFilter<in V = unknown, out N = never> implements Needing<N> {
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

  /** Whether `other` says the same thing in the same way. */
  equals(other: unknown): boolean {
    return (
      other instanceof NodeFilter &&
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

  /** The same as `toExpression()`, for logs. To send a filter, use `encodeFilter`. */
  toJSON(): string {
    return this.toExpression();
  }

  /** @internal What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return printable(this.toExpression());
  }
}

/** @internal What `filter` means. Refuses anything that is not a filter. */
export function nodeOf(filter: Condition<never>): Node {
  if (filter instanceof NodeFilter) return filter.node;
  checkCondition(filter);
  return customNode(filter);
}

/** @internal The timeouts and scheduling within `filter`. */
export function priorityOf(filter: Condition<never>): Priority | undefined {
  return filter instanceof NodeFilter ? filter.priority : undefined;
}

/** @internal The `LimitFilter` that `filter` is or wraps. */
export function limitOf(filter: Condition<never> | undefined): LimitFilter | undefined {
  return filter instanceof NodeFilter ? filter.limit : undefined;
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
