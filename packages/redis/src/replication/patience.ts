import type { Line } from './line.js';

/** What a process is prepared to wait, in calls of `tick`. */
export interface Limits {
  /** Before a call fails. */
  readonly timeoutTicks: number;
  /** Before it looks for another connection. */
  readonly silenceTicks: number;
}

/**
 * How long one partition has waited for Redis. Only silence counts, so a long queue that moves is not cut short. It is
 * counted in ticks, so neither is a request during which this process was too busy to listen.
 */
export class Patience {
  now = 0;
  readonly #line: Line;
  readonly #limits: Limits;
  /** Its place in the line, from the first attempt until the answer. */
  #ticket: number | undefined = undefined;
  #movedAt = 0;
  /** Also moved by a reply that is not yet the answer. */
  #heardAt = 0;
  #renewals = 0;

  constructor(line: Line, limits: Limits) {
    this.#line = line;
    this.#limits = limits;
  }

  /** The requests made by this tick have timed out. Undefined if none have. */
  get overdue(): number | undefined {
    const overdue = this.now - this.#limits.timeoutTicks;
    return this.#movedAt > overdue ? undefined : overdue;
  }

  /** Whether to look for another connection. Each that did not help doubles the wait: the answer may just be large. */
  get hasRunOut(): boolean {
    return this.#ticket !== undefined && this.now - this.#heardAt >= this.#limits.silenceTicks * 2 ** this.#renewals;
  }

  tick(): void {
    this.now++;
    if (this.#ticket !== undefined && this.#line.hasMovedFor(this.#ticket)) this.#movedAt = this.#heardAt = this.now;
  }

  asked(): void {
    if (this.#ticket !== undefined) return;
    this.#ticket = this.#line.join();
    this.heard();
  }

  heard(): void {
    this.#heardAt = this.now;
  }

  answered(): void {
    this.#line.serve(this.#ticket!);
    this.#ticket = undefined;
    this.#movedAt = this.now;
    this.#renewals = 0;
  }

  /** The connection is known to be of no use, so there is nothing to wait for. */
  runOut(): void {
    this.#heardAt = -Infinity;
  }

  renewed(): void {
    if (this.hasRunOut && this.#heardAt !== -Infinity) this.#renewals++;
    this.heard();
  }
}
