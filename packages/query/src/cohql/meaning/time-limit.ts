import { describeValue } from '@trl/extractors';
import { Deadline, PriorityFilter, type BaseFilter } from '@trl/filters';

/** The time that one statement has, over all of its steps. */
export class TimeLimit {
  readonly #deadline: Deadline | undefined;
  readonly #end: number;

  constructor(millis = Infinity) {
    if (typeof millis !== 'number' || !(millis >= 0)) {
      throw new RangeError(`timeoutMillis must be a number of milliseconds, but got ${describeValue(millis)}.`);
    }
    this.#deadline = millis === Infinity ? undefined : new Deadline(millis);
    this.#end = performance.now() + millis;
  }

  get isSet(): boolean {
    return this.#deadline !== undefined;
  }

  /** Counts one step of a loop, and throws once the time is seen to be up. */
  tick(): void {
    this.#deadline?.tick();
  }

  check(): void {
    this.#deadline?.check();
  }

  /** `filter`, with the time that is left as its timeout. */
  bound(filter: BaseFilter): BaseFilter {
    if (!this.isSet) return filter;
    return new PriorityFilter(filter, { executionTimeoutMillis: Math.max(this.#end - performance.now(), 0) });
  }
}
