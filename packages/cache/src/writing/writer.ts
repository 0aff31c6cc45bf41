import { checkCondition, describeValue, ownKey, type Condition, type Entry } from '@trl/extractors';
import { Lifetime, type StoredEntry } from '../lifetime/lifetime.js';
import { checkFunction, ttlOf, type PutOptions, type ReplaceOptions, type Settings } from '../options.js';
import type { ChangeCause } from '../store/change.js';
import { deepFreeze } from '../store/freeze.js';
import type { Store } from '../store/store.js';
import { differenceOf, type ReplaceCounts } from './difference.js';
import { Notices } from './notices.js';
import { checkValue, readPairs, type Pairs } from './pairs.js';
import { asOneWrite, needsJournal, transactionOver } from './transactions.js';
import { isUnchanged } from './unchanged.js';
import { checkIndex } from './uniqueness.js';

/** Gives the slots that a filter selects, in ascending order so that the order of events does not depend on an index. */
type Selector = (filter: Condition) => number[];

/** Gives an entry's new value, and leaves the old one as it is. */
type Revision = (entry: Entry) => unknown;

/** @internal Each kind of write. It checks all that it is given, then changes the store, and commits. */
export class Writer {
  readonly store: Store;
  readonly options: Settings;
  readonly lifetime: Lifetime;
  readonly notices: Notices;
  readonly #select: Selector;
  #refusal: string | undefined = undefined;

  constructor(
    store: Store,
    options: Settings,
    select: Selector,
    lifetime = new Lifetime(store, options),
    notices = new Notices(store),
  ) {
    this.store = store;
    this.options = options;
    this.lifetime = lifetime;
    this.notices = notices;
    this.#select = select;
  }

  /** Returns a writer for the cache's owner. From now on this one throws `refusal`. */
  reserve(refusal: string): Writer {
    this.#refusal = refusal;
    return new Writer(this.store, this.options, this.#select, this.lifetime, this.notices);
  }

  /** Starts a write, or refuses it. `now` saves reading the clock again. */
  begin(now?: number): void {
    if (this.#refusal !== undefined) throw new Error(this.#refusal);
    this.#enter(now);
  }

  /** Runs `work`, and undoes its writes if it throws. Listeners hear of the net change of each key. */
  transaction<T>(work: () => T): T {
    return transactionOver([this], work);
  }

  /** Runs `work`, which must not fail half way. Listeners hear of each of its writes, after the last. */
  batch<T>(work: () => T): T {
    this.begin();
    return asOneWrite(this.store, work);
  }

  /** Writes if the key is absent and `ifAbsent`, or present and `ifPresent`. Returns the value that was there. */
  put(key: unknown, value: unknown, options?: PutOptions, ifAbsent = true, ifPresent = true): unknown {
    const { store } = this;
    const owned = ownKey(key);
    checkValue(key, value);
    const deadline = this.#beginFor(options);
    const slot = store.table.slotOf(owned);
    const old = slot === undefined ? undefined : store.table.values[slot];
    if (slot === undefined ? ifAbsent : ifPresent) {
      const weight = this.#admit(owned, value);
      if (needsJournal(store)) asOneWrite(store, this.#put.bind(this, slot, owned, value, weight, deadline));
      else this.#put(slot, owned, value, weight, deadline);
      store.conclude();
    } else if (slot === undefined) {
      this.notices.wrote(owned);
    } else {
      this.lifetime.touch(slot);
    }
    return old;
  }

  putAll(given: Iterable<unknown>, options?: PutOptions): void {
    const pairs = readPairs(given, 'putAll');
    const deadline = this.#beginFor(options);
    const weights = this.#admitAll(pairs);
    asOneWrite(this.store, () => this.#putAll(pairs, weights, () => deadline));
  }

  /** Like `putAll`, with a deadline for each. An entry whose very value is there already only gets the deadline. */
  putEntries(entries: readonly StoredEntry[]): void {
    const { table } = this.store;
    const pairs = pairsOf(entries);
    this.begin();
    const weights = this.#admitAll(pairs);
    asOneWrite(this.store, () =>
      entries.forEach(({ key, value, expiresAt }, i) => {
        const slot = table.slotOf(key);
        if (slot !== undefined && Object.is(table.values[slot], value)) this.lifetime.renew(slot, expiresAt);
        else this.#put(slot, pairs.keys[i], value, weights[i], expiresAt);
      }),
    );
  }

  /** Returns the new value, or undefined if the key has no entry. The deadline stays. */
  update(key: unknown, revision: Revision): unknown {
    this.begin();
    const slot = this.store.table.slotOf(key);
    if (slot === undefined) this.notices.wrote(key);
    return slot === undefined ? undefined : this.#revise([slot], revision)[0];
  }

  /** Returns how many entries matched. */
  updateAll(filter: Condition, revision: Revision): number {
    return this.#revise(this.#slotsToWrite(filter), revision, filter).length;
  }

  /** Returns the value that was there. */
  remove(key: unknown, cause: ChangeCause = 'write'): unknown {
    this.begin();
    const { store } = this;
    const slot = store.table.slotOf(key);
    this.notices.wrote(key);
    if (slot === undefined) return undefined;
    const value = store.table.values[slot];
    this.lifetime.remove(slot, cause);
    store.conclude();
    return value;
  }

  /** Returns how many entries matched. */
  removeAll(filter: Condition): number {
    const slots = this.#slotsToWrite(filter);
    this.notices.wroteMatching(filter);
    for (const slot of slots) this.notices.wrote(this.store.table.keys[slot]);
    this.lifetime.removeAll(slots);
    this.store.conclude();
    return slots.length;
  }

  clear(): void {
    this.begin();
    this.notices.wroteMatching(undefined);
    this.lifetime.removeAll(this.store.table.live.toArray());
    this.store.conclude();
  }

  /** Makes the pairs the whole content, and writes only those that differ. */
  replaceAll(given: Iterable<unknown>, options: ReplaceOptions<never> = {}): ReplaceCounts {
    const { store, lifetime } = this;
    const pairs = readPairs(given, 'replaceAll');
    const { keys, values } = pairs;
    const deadline = this.#beginFor(options);
    const { same = isUnchanged } = options;
    checkFunction(same, 'same');
    const { written, kept, unwanted, counts } = store.guard(() => differenceOf(store.table, pairs, same));
    const weights = written.map((i) => this.#admit(keys[i], values[i]));
    asOneWrite(store, () => {
      this.notices.wroteMatching(undefined);
      store.inBulk(written.length + unwanted.length, 1, () => {
        lifetime.removeAll(unwanted);
        for (let i = 0, next = 0; i < keys.length; i++) {
          if (kept[i] !== undefined) this.#keep(kept[i]!, values[i], deadline);
          if (written[next] === i)
            lifetime.set(store.table.slotOf(keys[i]), keys[i], values[i], weights[next++], deadline);
        }
        lifetime.evictExcess();
      });
    });
    return counts;
  }

  /** Makes `entries` the whole content, and in that order of use. Those that have expired are left out. */
  restore(entries: readonly StoredEntry[]): void {
    const { store } = this;
    const now = this.options.clock();
    const alive = entries.filter(({ expiresAt }) => expiresAt > now);
    const pairs = pairsOf(alive);
    this.begin();
    const weights = this.#admitAll(pairs);
    const unwanted = store.table.live.andNot(store.table.slotsOf(pairs.keys)).toArray();
    asOneWrite(store, () => {
      this.notices.wroteMatching(undefined);
      store.inBulk(alive.length + unwanted.length, 1, () => {
        this.lifetime.removeAll(unwanted);
        this.#putAll(pairs, weights, (i) => alive[i].expiresAt);
      });
    });
  }

  /** Runs `change`, which adds or removes an index. That is no write to the entries, so a reserved cache allows it. */
  changeIndexes<T>(change: () => T): T {
    this.#enter();
    const { store } = this;
    const before = store.indexes.all;
    return store.guard(() => {
      try {
        const result = change();
        for (const added of store.indexes.all.filter((index) => !before.includes(index))) {
          if (added.unique && this.#refusal !== undefined) throw notOursToRefuse();
          checkIndex(store, added);
        }
        store.journal?.note(() => store.indexes.reinstate(before));
        return result;
      } catch (error) {
        store.indexes.reinstate(before);
        throw error;
      }
    });
  }

  #enter(now?: number): void {
    if (this.store.isBusy) throw busy();
    this.store.events.checkWrite();
    this.store.settle(now);
  }

  /** Starts a write, and returns the deadline of what it stores. */
  #beginFor(options: PutOptions | undefined): number {
    const ttl = ttlOf(options, this.options.ttl);
    const now = ttl === Infinity ? undefined : this.options.clock();
    this.begin(now);
    return (now ?? 0) + ttl;
  }

  #slotsToWrite(filter: Condition): number[] {
    checkCondition(filter);
    this.begin();
    return this.#select(filter);
  }

  /** Makes `value` fit to be stored, and returns its weight. `previous` is the stored value that it was made from. */
  #admit(key: unknown, value: unknown, previous?: unknown): number {
    const weight = this.options.weigh ? this.#weigh(key, value) : 0;
    if (this.options.freeze) deepFreeze(value, previous);
    return weight;
  }

  #admitAll({ keys, values }: Pairs): number[] {
    return values.map((value, i) => this.#admit(keys[i], value));
  }

  #weigh(key: unknown, value: unknown): number {
    const weight = this.store.guard(() => this.options.weigh!(value, key));
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw new RangeError(
      `weigh must give a finite number, 0 or more, but gave ${describeValue(weight)} for the key ${describeValue(key)}.`,
    );
  }

  #put(slot: number | undefined, key: unknown, value: unknown, weight: number, deadline: number): void {
    this.notices.wrote(key);
    this.lifetime.set(slot, key, value, weight, deadline);
    this.lifetime.evictExcess();
  }

  #putAll({ keys, values }: Pairs, weights: readonly number[], deadlineAt: (i: number) => number): void {
    const { store } = this;
    store.inBulk(keys.length, 1, () => {
      for (let i = 0; i < keys.length; i++)
        this.#put(store.table.slotOf(keys[i]), keys[i], values[i], weights[i], deadlineAt(i));
    });
  }

  #keep(slot: number, fresh: unknown, deadline: number): void {
    this.lifetime.renew(slot, deadline);
    // An object is equal to itself even if it was changed in place, and then the indexes must read it again.
    if (fresh === this.store.table.values[slot] && !Object.isFrozen(fresh)) this.store.refresh(slot);
  }

  /** Returns the new values. */
  #revise(slots: readonly number[], revision: Revision, filter?: Condition): unknown[] {
    const { store, lifetime } = this;
    const entries = slots.map((slot) => store.table.entries[slot]!);
    const values: unknown[] = [];
    let weights: number[];
    try {
      store.guard(() => entries.forEach((entry) => values.push(revision(entry))));
      weights = entries.map(({ key, value }, i) => this.#admit(key, values[i], value));
    } catch (error) {
      // A Date or an instance has no draft, so a recipe may have changed the stored one by now.
      for (const slot of slots.slice(0, values.length + 1)) store.refresh(slot);
      store.conclude();
      throw error;
    }
    asOneWrite(store, () => {
      if (filter) this.notices.wroteMatching(filter);
      store.inBulk(slots.length, 1, () => {
        entries.forEach(({ key }, i) => {
          this.notices.wrote(key);
          lifetime.set(slots[i], key, values[i], weights[i]);
        });
        lifetime.evictExcess();
      });
    });
    return values;
  }
}

function pairsOf(entries: readonly StoredEntry[]): Pairs {
  return {
    keys: entries.map(({ key }) => ownKey(key)),
    values: entries.map(({ key, value }) => checkValue(key, value)),
  };
}

function busy(): Error {
  return new Error(
    'A cache cannot be written to from inside an extractor, predicate, comparator, aggregator or recipe.',
  );
}

function notOursToRefuse(): Error {
  return new Error('A read-only copy cannot have a unique index, since it cannot refuse what is written elsewhere.');
}
