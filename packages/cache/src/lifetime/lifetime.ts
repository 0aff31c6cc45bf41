import type { Settings } from '../options.js';
import type { ChangeCause } from '../store/change.js';
import type { Store } from '../store/store.js';
import { Bound } from './bound.js';
import { Deadlines } from './deadlines.js';
import { SweepTimer } from './sweep-timer.js';

/** Once this share of the entries is removed, indexing the rest afresh is quicker than following each removal. */
const BULK_REMOVAL = 1 / 3;

/** @internal An entry with the time on the cache's clock at which it expires, `Infinity` for never. */
export interface StoredEntry {
  readonly key: unknown;
  readonly value: unknown;
  readonly expiresAt: number;
}

/** @internal Changes the store together with each entry's deadline, weight and last use, and removes what must go. */
export class Lifetime {
  /** Whether the cache has a `ttl` or a bound. */
  readonly isLimited: boolean;
  readonly bound: Bound | undefined;
  expiries = 0;
  evictions = 0;
  readonly #store: Store;
  readonly #settings: Settings;
  /** Made when the first entry gets a deadline. */
  #deadlines: Deadlines | undefined = undefined;
  #timer: SweepTimer | undefined = undefined;

  constructor(store: Store, settings: Settings) {
    const { ttl, maxEntries, maxWeight, weigh } = settings;
    this.isLimited = Math.min(ttl, maxEntries, maxWeight) !== Infinity;
    this.bound = maxEntries !== Infinity || weigh ? new Bound(store, settings) : undefined;
    this.#store = store;
    this.#settings = settings;
  }

  /** When the entry in `slot` expires. */
  deadlineOf(slot: number): number {
    return this.#deadlines === undefined ? Infinity : this.#deadlines.of(slot);
  }

  /** Notes a read. One from inside an extractor or a filter is no use, or an index would change what is evicted. */
  touch(slot: number): void {
    if (this.bound && !this.#store.isBusy) this.bound.use(slot);
  }

  /** Gives `key`, whose slot is `known` if it has one, a value. Without a `deadline`, it keeps the one it has. */
  set(known: number | undefined, key: unknown, value: unknown, weight: number, deadline?: number): void {
    if (known !== undefined) this.#store.replace(known, value);
    const slot = known ?? this.#store.insert(key, value);
    if (deadline !== undefined) this.#expireAt(slot, deadline);
    if (!this.bound) return;
    // If it can never fit, nothing else is to be evicted for it, nor rounded out of the total by a huge weight.
    const fits = weight <= this.#settings.maxWeight;
    this.bound.use(slot, fits ? weight : 0);
    if (!fits) this.#discard(slot, 'evicted');
  }

  /** Treats the entry in `slot` as if it had been put again, but leaves the store alone. */
  renew(slot: number, deadline: number): void {
    this.#expireAt(slot, deadline);
    this.bound?.use(slot);
  }

  remove(slot: number, cause: ChangeCause): void {
    this.#expireAt(slot, Infinity);
    this.bound?.forget(slot);
    this.#store.remove(slot, cause);
  }

  removeAll(slots: readonly number[]): void {
    this.#inBulk(slots, (slot) => this.remove(slot, 'write'));
  }

  evictExcess(): void {
    for (let slot = this.bound?.excess; slot !== undefined; slot = this.bound!.excess) this.#discard(slot, 'evicted');
  }

  /** Removes the entries that are due, and says whether there were any. */
  sweep(now?: number): boolean {
    const { earliest } = this.#deadlines!;
    return earliest !== Infinity && (now ??= this.#settings.clock()) >= earliest && this.#removeDue(now);
  }

  /** Called now and then, for as long as an entry has a deadline. */
  tick(): void {
    this.#store.settle();
    if (!this.#deadlines!.isEmpty) return;
    this.#deadlines!.earliest = Infinity;
    this.#timer!.stop();
  }

  #removeDue(now: number): boolean {
    const due = this.#deadlines!.due(now);
    this.#inBulk(due, (slot) => this.#discard(slot, 'expired'));
    return due.length > 0;
  }

  #inBulk(slots: readonly number[], remove: (slot: number) => void): void {
    const store = this.#store;
    store.inBulk(slots.length, () => store.table.thin(slots.length, () => slots.forEach(remove)), BULK_REMOVAL);
  }

  #discard(slot: number, cause: 'expired' | 'evicted'): void {
    this.#count(cause, 1);
    this.#store.journal?.note(this.#count.bind(this, cause, -1));
    this.remove(slot, cause);
  }

  #count(cause: 'expired' | 'evicted', count: number): void {
    if (cause === 'expired') this.expiries += count;
    else this.evictions += count;
  }

  #expireAt(slot: number, deadline: number): void {
    const old = this.deadlineOf(slot);
    if (deadline === old) return;
    this.#store.journal?.note(this.#expireAt.bind(this, slot, old));
    (this.#deadlines ?? this.#startExpiry()).set(slot, deadline);
    if (deadline !== Infinity) this.#timer!.start();
  }

  #startExpiry(): Deadlines {
    this.#deadlines = new Deadlines();
    this.#timer = new SweepTimer(this);
    this.#store.keepBySlot(this.#deadlines);
    this.#store.sweeper = this;
    return this.#deadlines;
  }
}
