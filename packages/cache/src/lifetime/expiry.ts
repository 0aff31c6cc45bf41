import { BTreeEx } from 'sorted-btree/extended/index.js';
import type { Change, Observer, Store } from '../store/store.js';

/** How often an idle cache is swept. The clock is the user's, so a timer cannot be set for the deadline itself. */
const SWEEP_INTERVAL_MS = 250;

interface Sweeper {
  settle(): void;
}

/** Removes entries at their deadlines. */
export class Expiry implements Observer {
  expiries = 0;
  readonly #store: Store;
  readonly #clock: () => number;
  readonly #sweeper: WeakRef<Sweeper>;
  /** By slot. `Infinity`, or past the end, for an entry that does not expire. */
  readonly #deadlines: number[] = [];
  /** The slots that expire, the earliest first. */
  readonly #queue = new BTreeEx<number, undefined>(
    undefined,
    (a, b) => this.#deadlines[a] - this.#deadlines[b] || a - b,
  );
  /** No entry expires before this. */
  #earliest = Infinity;
  #stopTimer: (() => void) | undefined;

  constructor(store: Store, clock: () => number, sweeper: Sweeper) {
    this.#store = store;
    this.#clock = clock;
    this.#sweeper = new WeakRef(sweeper);
    store.observe(this);
  }

  deadlineOf(slot: number): number {
    return slot < this.#deadlines.length ? this.#deadlines[slot] : Infinity;
  }

  schedule(slot: number, deadline: number): void {
    const deadlines = this.#deadlines;
    if (deadline === this.deadlineOf(slot)) return;
    if (this.deadlineOf(slot) !== Infinity) this.#queue.delete(slot);
    while (deadlines.length < slot) deadlines.push(Infinity);
    deadlines[slot] = deadline;
    if (deadline === Infinity) return;
    this.#queue.set(slot, undefined);
    this.#earliest = Math.min(this.#earliest, deadline);
    this.#stopTimer ??= sweepRegularly(this.#sweeper);
  }

  changed({ slot, after }: Change): void {
    if (after) return;
    this.schedule(slot, Infinity);
    this.#deadlines.length = Math.min(this.#deadlines.length, this.#store.table.entries.length);
  }

  sweep(): void {
    if (this.#earliest === Infinity) return;
    const now = this.#clock();
    if (now < this.#earliest && this.#queue.size > 0) return;
    let slot = this.#queue.minKey();
    for (; slot !== undefined && this.#deadlines[slot] <= now; slot = this.#queue.minKey()) {
      this.expiries++;
      this.#store.remove(slot, 'expired');
    }
    this.#earliest = slot === undefined ? Infinity : this.#deadlines[slot];
    if (slot !== undefined) return;
    this.#stopTimer?.();
    this.#stopTimer = undefined;
  }
}

/** The timer holds the cache weakly and is not waited for, so it keeps neither the cache nor the process alive. */
function sweepRegularly(sweeper: WeakRef<Sweeper>): () => void {
  const stop = (): void => clearInterval(timer);
  const timer = setInterval(() => {
    const target = sweeper.deref();
    if (target) target.settle();
    else stop();
  }, SWEEP_INTERVAL_MS);
  (timer as { unref?(): void }).unref?.();
  return stop;
}
