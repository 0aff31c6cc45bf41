import { QueryTimeoutError, type SchedulingPriority } from '@trl/filters';

/** A timer set for longer than this fires at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Lets asynchronous queries run one at a time. */
export class Scheduler {
  /** Each starts a waiting query. */
  readonly #waiting: (() => void)[] = [];
  #isTaken = false;

  /** Runs `work` in its turn. Rejects without running it if `signal` aborts or `timeoutMillis` pass first. */
  async run<T>(
    work: () => Promise<T>,
    priority: SchedulingPriority,
    timeoutMillis = Infinity,
    signal?: AbortSignal,
  ): Promise<T> {
    signal?.throwIfAborted();
    if (priority === 'immediate') return work();
    const wait = this.#isTaken ? this.#wait(priority, timeoutMillis, signal) : undefined;
    this.#isTaken = true;
    // Short queries that followed each other at once would hold up the event loop as one long query does.
    if (wait) await wait.then(nextTurn);
    try {
      return await work();
    } finally {
      const next = this.#waiting.shift();
      this.#isTaken = next !== undefined;
      next?.();
    }
  }

  #wait(priority: SchedulingPriority, timeoutMillis: number, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const stopWatching = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      };
      const start = (): void => {
        stopWatching();
        resolve();
      };
      const leave = (reason: Error): void => {
        stopWatching();
        this.#waiting.splice(this.#waiting.indexOf(start), 1);
        reject(reason);
      };
      const abort = (): void => leave(signal!.reason as Error);
      const timeOut = (): void => leave(new QueryTimeoutError(timeoutMillis));
      const timer = timeoutMillis <= LONGEST_TIMER_MS ? setTimeout(timeOut, timeoutMillis) : undefined;
      signal?.addEventListener('abort', abort);
      if (priority === 'first') this.#waiting.unshift(start);
      else this.#waiting.push(start);
    });
  }
}

/** Resolves once the event loop has had a turn. Browsers have no `setImmediate`. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}
