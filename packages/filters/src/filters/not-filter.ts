import type { Condition } from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { notNode } from '../nodes/node.js';
import type { Priority } from '../priority.js';
import { BaseFilter } from './base-filter.js';
import { partNodeOf, priorityOf } from './node-filter.js';

/** Passes what `filter` does not. */
export class NotFilter<V = unknown, N = never> extends BaseFilter<V, N> {
  /** What is negated. */
  readonly filter: Condition<V>;

  constructor(filter: FilterOf<V, N>) {
    super(notNode(partNodeOf(filter)));
    this.filter = filter;
  }

  /** @internal */
  override get priority(): Priority | undefined {
    return priorityOf(this.filter);
  }
}
