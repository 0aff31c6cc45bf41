/** A query ran past the timeout of its `PriorityFilter`. It has changed nothing. */
export class QueryTimeoutError extends Error {
  override readonly name = 'QueryTimeoutError';
  /** The timeout that was outrun. */
  readonly timeoutMillis: number;

  constructor(timeoutMillis: number) {
    super(`The query ran past its timeout of ${timeoutMillis} ms.`);
    this.timeoutMillis = timeoutMillis;
  }
}

const LONGEST_STRIDE = 64;
/** While the clock is read more often than this, the stride grows. */
const READING_INTERVAL_MS = 0.1;

/** @internal Tells a loop when some time has passed, reading the clock less often the quicker the loop's steps are. */
export class Alarm {
  readonly #millis: number;
  #end: number;
  #lastReading = performance.now();
  #stride = 1;
  #countdown = 1;

  constructor(millis: number) {
    this.#millis = millis;
    this.#end = this.#lastReading + millis;
  }

  /** Sets it again, for as long from now. */
  restart(): void {
    this.#end = performance.now() + this.#millis;
  }

  /** Counts some steps. */
  tick(steps: number): boolean {
    return (this.#countdown -= steps) <= 0 && this.hasRung();
  }

  hasRung(): boolean {
    const now = performance.now();
    this.#stride = now - this.#lastReading < READING_INTERVAL_MS ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1;
    this.#countdown = this.#stride;
    this.#lastReading = now;
    return now >= this.#end;
  }
}

/** @internal The time by which a query must be done. */
export class Deadline {
  readonly #millis: number;
  readonly #alarm: Alarm;

  constructor(millis: number) {
    this.#millis = millis;
    this.#alarm = new Alarm(millis);
  }

  /** Counts one step, and throws if the deadline is seen to have passed. */
  readonly tick = (): void => {
    if (this.#alarm.tick(1)) throw new QueryTimeoutError(this.#millis);
  };

  check(): void {
    if (this.#alarm.hasRung()) throw new QueryTimeoutError(this.#millis);
  }
}
