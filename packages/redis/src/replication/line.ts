/**
 * The order in which partitions began to wait for Redis. They share connections, so with many partitions and full
 * answers the last may wait longer than the timeout. That is no silence, as long as those ahead are being answered.
 */
export class Line {
  #issued = 0;
  #earliestServed = Infinity;

  /** Gives a ticket that is behind all others. */
  join(): number {
    return this.#issued++;
  }

  serve(ticket: number): void {
    this.#earliestServed = Math.min(this.#earliestServed, ticket);
  }

  /** Whether one ahead of `ticket` was served since `reset`. Those behind do not count: they may be on another node. */
  hasMovedFor(ticket: number): boolean {
    return this.#earliestServed < ticket;
  }

  reset(): void {
    this.#earliestServed = Infinity;
  }
}
