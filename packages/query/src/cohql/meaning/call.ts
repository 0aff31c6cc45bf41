import { describeValue, isObject } from '@trl/extractors';
import { Budget } from '../../budget.js';
import type { TrustOptions } from '../../trust.js';
import { TimeLimit } from './time-limit.js';

/** The values that a query refers to: an array for `?1`, `?2` and so on, or an object for `:name`. */
export type Bindings = readonly unknown[] | object;

const NO_TIME_LIMIT = new TimeLimit();

/** One use of a text: all that may differ from the next, and so must never be kept with the text's meaning. */
export class Call {
  readonly bindings: Bindings;
  readonly budget: Budget;
  readonly time: TimeLimit;
  /** The value of each binding, by the slot that the text gave it. */
  readonly values: unknown[] = [];

  /** Refuses a text that is too long. */
  constructor(source: string, bindings: Bindings | null | undefined, options: TrustOptions, timeoutMillis?: number) {
    this.time = timeoutMillis === undefined ? NO_TIME_LIMIT : new TimeLimit(timeoutMillis);
    if (bindings != null && !isObject(bindings)) {
      throw new TypeError(`Bindings are an array or an object, but got ${describeValue(bindings)}.`);
    }
    this.bindings = bindings ?? [];
    this.budget = new Budget(source, options);
  }
}
