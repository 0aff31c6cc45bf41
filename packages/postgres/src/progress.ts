interface Waiter {
  readonly position: bigint;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

/** How far in the server's log the caches are, and who waits for them to get further. */
export class Progress {
  readonly #signal: AbortSignal;
  #position = 0n;
  /** In the order of their positions. */
  readonly #waiters: Waiter[] = [];

  constructor(signal: AbortSignal) {
    this.#signal = signal;
    signal.addEventListener('abort', () => this.#waiters.splice(0).forEach(({ reject }) => reject(signal.reason)));
  }

  advanceTo(position: bigint): void {
    if (position > this.#position) this.#position = position;
    while (this.#waiters.length > 0 && this.#waiters[0].position <= this.#position) this.#waiters.shift()!.resolve();
  }

  /** Resolves once the caches have every commit before `position`. */
  reach(position: bigint): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#signal.throwIfAborted();
      if (position <= this.#position) return resolve();
      const place = this.#waiters.findLastIndex((waiter) => waiter.position <= position) + 1;
      this.#waiters.splice(place, 0, { position, resolve, reject });
    });
  }
}
