import { describeValue, ownKey } from '@trl/extractors';
import { EventQueue } from '../store/event-queue.js';
import { Expiry } from '../lifetime/expiry.js';
import { Recency } from '../lifetime/recency.js';
import { ttlOf, type CacheOptions, type PutOptions } from '../options.js';
import { deepFreeze } from '../store/freeze.js';
import type { Store } from '../store/store.js';

/** A batch this large that also outnumbers the entries is written first and indexed afterwards. */
const BULK = 1000;

/** @internal An entry with the time on the cache's clock at which it expires, `Infinity` for never. */
export interface StoredEntry {
  readonly key: unknown;
  readonly value: unknown;
  readonly expiresAt: number;
}

/** @internal Turns requests into changes of the store: checks them all first, applies expiry and the bound, tells listeners. */
export class Writer {
  readonly store: Store;
  readonly events: EventQueue;
  readonly options: Required<CacheOptions>;
  readonly recency: Recency | undefined;
  /** Made when the first entry gets a `ttl`. */
  expiry: Expiry | undefined = undefined;

  constructor(store: Store, options: Required<CacheOptions>) {
    this.store = store;
    this.options = options;
    store.settle = () => this.settle();
    this.events = new EventQueue(options.onError);
    this.recency = options.maxEntries === Infinity ? undefined : new Recency(store, options.maxEntries);
  }

  /** Removes what has expired and delivers the events. Every read and write starts with this. */
  settle(): void {
    if (this.expiry === undefined || this.store.isBusy) return;
    this.expiry.sweep();
    this.events.deliver();
  }

  /** The slot of `key`, found for a write. */
  locate(key: unknown): number | undefined {
    this.begin();
    return this.store.table.slotOf(key);
  }

  /** Starts a write. */
  begin(): void {
    this.store.checkIdle();
    this.settle();
  }

  /** Writes if the key is absent and `ifAbsent`, or present and `ifPresent`. Returns the value that was there. */
  put(key: unknown, value: unknown, options: PutOptions | undefined, ifAbsent = true, ifPresent = true): unknown {
    const owned = ownKey(key);
    checkValue(key, value);
    const ttl = ttlOf(options, this.options.ttl);
    const slot = this.locate(owned);
    const old = slot === undefined ? undefined : this.store.table.values[slot];
    if (slot === undefined ? ifAbsent : ifPresent) {
      this.#freeze(value);
      this.#set(slot, owned, value, this.#deadlineAfter(ttl));
      this.events.deliver();
    } else if (slot !== undefined) {
      this.recency?.touch(slot);
    }
    return old;
  }

  putAll(pairs: Iterable<readonly [unknown, unknown]>, options: PutOptions | undefined): void {
    const ttl = ttlOf(options, this.options.ttl);
    if (typeof pairs !== 'object' || pairs === null || !(Symbol.iterator in pairs)) throw notPairs(pairs);
    const keys: unknown[] = [];
    const values: unknown[] = [];
    for (const pair of pairs) {
      if (!Array.isArray(pair)) throw notPairs(pair);
      keys.push(ownKey(pair[0]));
      values.push(checkValue(pair[0], pair[1]));
    }
    this.begin();
    for (const value of values) this.#freeze(value);
    const deadline = this.#deadlineAfter(ttl);
    this.#inBatch(keys.length, () => {
      for (let i = 0; i < keys.length; i++) this.#set(this.store.table.slotOf(keys[i]), keys[i], values[i], deadline);
    });
  }

  /** Gives the entries in `slots` new values, and leaves their deadlines alone. */
  revise(slots: readonly number[], values: readonly unknown[]): void {
    for (const value of values) this.#freeze(value);
    this.#inBatch(slots.length, () => slots.forEach((slot, i) => this.store.replace(slot, values[i])));
  }

  /** Returns the value that was there. */
  remove(key: unknown): unknown {
    const slot = this.locate(key);
    if (slot === undefined) return undefined;
    const { value } = this.store.remove(slot, 'write');
    this.events.deliver();
    return value;
  }

  removeSlots(slots: readonly number[]): void {
    this.#inBatch(slots.length, () => slots.forEach((slot) => this.store.remove(slot, 'write')));
  }

  /** Makes `wanted` the whole content, all or nothing, and in that order of use. Those that have expired are left out. */
  replaceAll(wanted: readonly StoredEntry[]): void {
    const { table } = this.store;
    const now = this.options.clock();
    const alive = wanted.filter(({ expiresAt }) => expiresAt > now);
    const keys = alive.map(({ key }) => ownKey(key));
    for (const { key, value } of alive) checkValue(key, value);
    this.begin();
    for (const { value } of alive) this.#freeze(value);
    const unwanted = table.live.andNot(table.slotsOf(keys)).toArray();
    this.#inBatch(alive.length + unwanted.length, () => {
      for (const slot of unwanted) this.store.remove(slot, 'write');
      alive.forEach(({ value, expiresAt }, i) => this.#set(table.slotOf(keys[i]), keys[i], value, expiresAt));
    });
  }

  /**
   * Stores an entry whose key and value are checked already, and returns its slot. If that very value is there, only
   * the deadline changes. The caller calls `begin` first, and delivers the events when it has placed all it has.
   */
  place({ key, value, expiresAt }: StoredEntry): number {
    const { table } = this.store;
    const slot = table.slotOf(key);
    if (slot !== undefined && Object.is(table.values[slot], value)) {
      this.#expireAt(slot, expiresAt);
      return slot;
    }
    this.#freeze(value);
    this.#set(slot, key, value, expiresAt);
    return slot ?? table.slotOf(key)!;
  }

  /** When the entry in `slot` expires. */
  deadlineOf(slot: number): number {
    return this.expiry?.deadlineOf(slot) ?? Infinity;
  }

  #set(slot: number | undefined, key: unknown, value: unknown, deadline: number): void {
    if (slot !== undefined) this.store.replace(slot, value);
    this.#expireAt(slot ?? this.store.insert(key, value), deadline);
    this.recency?.evictExcess();
  }

  #expireAt(slot: number, deadline: number): void {
    if (deadline !== Infinity) this.expiry ??= new Expiry(this.store, this.options.clock, this);
    this.expiry?.schedule(slot, deadline);
  }

  #deadlineAfter(ttl: number): number {
    return ttl === Infinity ? ttl : this.options.clock() + ttl;
  }

  #freeze(value: unknown): void {
    if (this.options.freeze) deepFreeze(value);
  }

  #inBatch(size: number, writes: () => void): void {
    const { store } = this;
    if (size >= BULK && size >= store.table.size) store.guard(() => store.indexes.rebuildAfter(writes));
    else writes();
    this.events.deliver();
  }
}

function checkValue(key: unknown, value: unknown): unknown {
  if (value !== undefined) return value;
  throw new TypeError(`The value for the key ${describeValue(key)} is undefined. Store null, or remove the key.`);
}

function notPairs(given: unknown): TypeError {
  return new TypeError(`putAll takes an iterable of [key, value] pairs, but got ${describeValue(given)}.`);
}
