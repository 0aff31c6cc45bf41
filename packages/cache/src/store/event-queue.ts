/** Holds the calls to listeners until a write is complete, and makes them in order even when a listener writes. */
export class EventQueue {
  readonly #onError: (error: unknown) => void;
  #calls: (() => unknown)[] = [];
  #isDelivering = false;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  enqueue(call: () => unknown): void {
    this.#calls.push(call);
  }

  /** Hands `error` to `onError`, once the write is complete. */
  report(error: unknown): void {
    this.enqueue(() => this.#fail(error));
  }

  deliver(): void {
    if (this.#calls.length > 0 && !this.#isDelivering) this.#drain();
  }

  #drain(): void {
    this.#isDelivering = true;
    try {
      while (this.#calls.length > 0) {
        const calls = this.#calls;
        this.#calls = [];
        for (const call of calls) this.#make(call);
      }
    } finally {
      this.#isDelivering = false;
    }
  }

  #make(call: () => unknown): void {
    try {
      const result = call();
      if (result instanceof Promise) result.catch((error) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    try {
      this.#onError(error);
    } catch (failure) {
      console.error(failure);
    }
  }
}
