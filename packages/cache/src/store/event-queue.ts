import { isPromise } from '@trl/extractors';

/** Listeners that answer one another's writes more than this deep may be going round in a circle. */
const FREE_DEPTH = 10;
const MAX_DEEP_WRITES = 100_000;

/** @internal Holds the calls to listeners until a write is complete, and makes them in order even when a listener writes. */
export class EventQueue {
  readonly #onError: (error: unknown) => void;
  #calls: (() => unknown)[] = [];
  #holds = 0;
  /** 0 outside a delivery, 1 for the events of a write, 2 for those of its listeners' writes, and so on. */
  #depth = 0;
  #deepWrites = 0;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** Whether a write of several steps is under way. */
  get isHeld(): boolean {
    return this.#holds > 0;
  }

  enqueue(call: () => unknown): void {
    this.#calls.push(call);
  }

  /** Hands `error` to `onError`, once the write is complete. */
  report(error: unknown): void {
    this.enqueue(() => reportTo(this.#onError, error));
  }

  /** Like `report`, for errors that are no part of a write. */
  reportNow(...errors: unknown[]): void {
    for (const error of errors) this.report(error);
    this.deliver();
  }

  /** Puts off delivery until `release`. Returns the mark for `dropSince`. */
  hold(): number {
    this.#holds++;
    return this.#calls.length;
  }

  release(): void {
    this.#holds--;
  }

  dropSince(mark: number): void {
    this.#calls.length = mark;
  }

  deliver(): void {
    if (this.#calls.length > 0 && this.#depth === 0 && this.#holds === 0) this.#drain();
  }

  /** Refuses the write that would keep listeners setting each other off for ever. */
  checkWrite(): void {
    if (this.#depth <= FREE_DEPTH || ++this.#deepWrites <= MAX_DEEP_WRITES) return;
    throw new RangeError(
      `Listeners keep setting each other off, and have reached the limit of ${MAX_DEEP_WRITES} writes in a chain. ` +
        'Does one put back what is evicted, or write whatever it hears of?',
    );
  }

  #drain(): void {
    try {
      while (this.#calls.length > 0) {
        const calls = this.#calls;
        this.#calls = [];
        this.#depth++;
        for (const call of calls) this.#make(call);
      }
    } finally {
      this.#depth = this.#deepWrites = 0;
    }
  }

  #make(call: () => unknown): void {
    try {
      const result = call();
      if (isPromise(result)) result.catch((error) => reportTo(this.#onError, error));
    } catch (error) {
      reportTo(this.#onError, error);
    }
  }
}

/** @internal Hands `error` to the application's `onError`, whose own failure must not stop the caller. */
export function reportTo(onError: (error: unknown) => void, error: unknown): void {
  try {
    onError(error);
  } catch (failure) {
    console.error(failure);
  }
}
