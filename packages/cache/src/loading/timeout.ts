import { letProcessExit } from '../lifetime/process-exit.js';
import { LONGEST_TIMER_MS } from '../reading/scheduler.js';

/** What a loader is handed. */
export interface LoadContext {
  /** Aborts when the result is no longer wanted. */
  readonly signal: AbortSignal;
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
