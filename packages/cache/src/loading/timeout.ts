import { describeValue } from '@trl/extractors';
import { LONGEST_TIMER_MS } from '../reading/scheduler.js';

/** What a loader is handed. */
export interface LoadContext {
  /** Aborts when the result is no longer wanted. */
  readonly signal: AbortSignal;
}

/** @internal Refuses a length of time that is not a positive number. `Infinity` is one. */
export function checkMillis(millis: unknown, name: string): void {
  if (typeof millis === 'number' && millis > 0) return;
  throw new RangeError(`${name} must be a positive number of milliseconds, but got ${describeValue(millis)}.`);
}

/** Aborts `controller` after `timeoutMillis`, unless the function that is returned is called first. */
export function abortAfter(controller: AbortController, timeoutMillis: number, isAwaited: boolean): () => void {
  if (timeoutMillis > LONGEST_TIMER_MS) return () => undefined;
  const timer = setTimeout(() => {
    const error = new Error(`The load timed out after ${timeoutMillis} ms.`);
    controller.abort(Object.assign(error, { name: 'TimeoutError' }));
  }, timeoutMillis);
  if (!isAwaited) letProcessExit(timer);
  return () => clearTimeout(timer);
}

/** Keeps `timer` from holding the process open. A browser's timers have no `unref`. */
export function letProcessExit(timer: ReturnType<typeof setTimeout>): void {
  (timer as { unref?(): void }).unref?.();
}

/** What `work` gives, unless `signal` aborts first. */
export function unlessAborted<T>(signal: AbortSignal | undefined, work: () => T | PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => reject(signal!.reason as Error);
    signal?.addEventListener('abort', abort);
    void new Promise<T>((settle) => settle(work()))
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}
