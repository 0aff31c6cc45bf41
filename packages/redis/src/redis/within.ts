import { setTimeout as sleep } from 'node:timers/promises';
import { timedOut } from '../errors.js';

/** Time is counted in ticks of a timer, so that a stall of this process is not taken for a silence of Redis. */
const TICKS = 10;

/** What `work` gives, unless that takes `timeout` ms. Then it is aborted, and the error has the last failure it noted. */
export function within<T>(
  timeout: number,
  work: (signal: AbortSignal, noteFailure: (error: unknown) => void) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    let failure: unknown;
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < TICKS) return;
      clearInterval(timer);
      reject(timedOut(timeout, failure));
      controller.abort();
    }, timeout / TICKS);
    work(controller.signal, (error) => (failure = error))
      .finally(() => clearInterval(timer))
      .then(resolve, reject);
  });
}

/** Like `within`, but makes one attempt after another until one succeeds or fails with an error that `isFinal`. */
export function retryWithin<T>(
  timeout: number,
  attempt: (signal: AbortSignal) => Promise<T>,
  isFinal: (error: unknown) => boolean,
): Promise<T> {
  return within(timeout, async (signal, noteFailure) => {
    for (let failures = 1; ; failures++) {
      try {
        return await attempt(signal);
      } catch (error) {
        if (isFinal(error)) throw error;
        noteFailure(error);
        await sleep(pauseAfter(failures), undefined, { signal });
      }
    }
  });
}

/** How many ms to leave a Redis alone that could not be reached so many times in a row. */
export function pauseAfter(failures: number): number {
  return Math.min(failures * 25, 250);
}
