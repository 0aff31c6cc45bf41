/** How often the partitions are polled. */
export const POLL_MS = 1000;
/** How long a poll may go unanswered before the copy counts as stale, unless the timeout is shorter. */
const GRACE_MS = 2000;

/** What is known of how current the copy of one partition is. */
export class Freshness {
  /** When it was last known to be current, in ms since 1970. */
  refreshedAt = 0;
  /** Whether something has failed since. */
  isInDoubt = false;
  /** The same moment as `refreshedAt`, on a clock that is never set. */
  #currentAt = -Infinity;
  readonly #maxAge: number;

  constructor(timeout: number) {
    this.#maxAge = POLL_MS + Math.min(timeout, GRACE_MS);
  }

  get isStale(): boolean {
    return this.isInDoubt || performance.now() - this.#currentAt > this.#maxAge;
  }

  /** The copy is current now. */
  confirm(): void {
    this.isInDoubt = false;
    this.#currentAt = performance.now();
    this.refreshedAt = Date.now();
  }
}
