import { describeCondition, describeValue, type Condition } from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { combinePriorities, type Priority, type PriorityOptions, type SchedulingPriority } from '../priority.js';
import { BaseFilter, type LimitFilter } from './base-filter.js';
import { limitOf, nodeOf, priorityOf } from './node-filter.js';

const SCHEDULING_PRIORITIES: readonly unknown[] = ['standard', 'first', 'immediate'];

/** Gives a query timeouts, and its place in the queue of asynchronous queries. */
export class PriorityFilter<V = unknown, N = never> extends BaseFilter<V, N> {
  /** What the query selects. */
  readonly filter: Condition<V>;
  /** How long the query may run; undefined for no limit. */
  readonly executionTimeoutMillis: number | undefined;
  /** How long the query may wait and run; undefined for no limit. */
  readonly requestTimeoutMillis: number | undefined;
  /** Where `entrySetAsync` puts the query in its queue. */
  readonly schedulingPriority: SchedulingPriority;
  private readonly combined: Priority | undefined;
  private readonly innerLimit: LimitFilter | undefined;

  constructor(filter: FilterOf<V, N>, options: PriorityOptions = {}) {
    if (typeof options !== 'object' || options === null) {
      throw new TypeError(`Expected options such as { executionTimeoutMillis }, but got ${describeValue(options)}.`);
    }
    const { schedulingPriority = 'standard' } = options;
    if (!SCHEDULING_PRIORITIES.includes(schedulingPriority)) {
      const given = describeValue(schedulingPriority);
      throw new RangeError(`schedulingPriority must be 'standard', 'first' or 'immediate', but got ${given}.`);
    }
    super(nodeOf(filter));
    this.filter = filter;
    this.executionTimeoutMillis = checkTimeout(options.executionTimeoutMillis, 'executionTimeoutMillis');
    this.requestTimeoutMillis = checkTimeout(options.requestTimeoutMillis, 'requestTimeoutMillis');
    this.schedulingPriority = schedulingPriority;
    this.combined = combinePriorities(this, priorityOf(filter));
    this.innerLimit = limitOf(filter);
  }

  /** @internal */
  override get priority(): Priority | undefined {
    return this.combined;
  }

  /** @internal */
  override get limit(): LimitFilter | undefined {
    return this.innerLimit;
  }

  override toExpression(): string {
    return `<${describeCondition(this.filter)} with ${this.schedulingPriority} priority>`;
  }
}

function checkTimeout(millis: number | undefined, name: string): number | undefined {
  if (millis === undefined || (typeof millis === 'number' && millis >= 0)) return millis;
  throw new RangeError(`${name} must be a number of milliseconds, but got ${describeValue(millis)}.`);
}
