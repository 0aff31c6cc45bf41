import { checkCondition, ownKey, type Condition } from '@trl/extractors';
import type { Lifetime, StoredEntry } from '../lifetime/lifetime.js';
import { checkFunction, ttlOf, type PutOptions, type ReplaceOptions, type Settings } from '../options.js';
import type { ChangeCause } from '../store/change.js';
import type { Store } from '../store/store.js';
import type { ReplaceCounts } from './difference.js';
import type { Notices } from './notices.js';
import { checkValue, pairsOf, readPairs } from './pairs.js';
import { replaceContent, restoreContent } from './replacement.js';
import { reviseSlots, type Revision } from './revision.js';
import type { Steps } from './steps.js';
import { asOneWrite, needsJournal, transactionOver } from './transactions.js';
import { isUnchanged } from './unchanged.js';
import { checkIndex } from './uniqueness.js';

/** Gives the slots that a filter selects, in ascending order so that the order of events does not depend on an index. */
type Selector = (filter: Condition) => number[];

const BUSY = 'A cache cannot be written to from inside an extractor, predicate, comparator, aggregator or recipe.';
const NO_UNIQUE = 'A read-only copy cannot have a unique index, since it cannot refuse what is written elsewhere.';

/** @internal Each kind of write. It checks all that it is given, then changes the store, and commits. */
export class Writer {
  readonly store: Store;
  readonly options: Settings;
  readonly lifetime: Lifetime;
  readonly notices: Notices;
  readonly #steps: Steps;
  readonly #select: Selector;
  #refusal: string | undefined = undefined;

  constructor(steps: Steps, select: Selector) {
    this.store = steps.store;
    this.options = steps.options;
    this.lifetime = steps.lifetime;
    this.notices = steps.notices;
    this.#steps = steps;
    this.#select = select;
  }

  /** Returns a writer for the cache's owner. From now on this one throws `refusal`. */
  reserve(refusal: string): Writer {
    this.#refusal = refusal;
    return new Writer(this.#steps, this.#select);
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
    const steps = this.#steps;
    const owned = ownKey(key);
    checkValue(key, value);
    const deadline = this.#beginFor(options);
    const slot = store.table.slotOf(owned);
    const old = slot === undefined ? undefined : store.table.values[slot];
    if (slot === undefined ? ifAbsent : ifPresent) {
      const weight = steps.admit(owned, value);
      if (needsJournal(store)) asOneWrite(store, steps.put.bind(steps, slot, owned, value, weight, deadline));
      else steps.put(slot, owned, value, weight, deadline);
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
    const weights = this.#steps.admitAll(pairs);
    asOneWrite(this.store, () => this.#steps.putAll(pairs, weights, () => deadline));
  }

  /** Like `putAll`, with a deadline for each. An entry whose very value is there already only gets the deadline. */
  putEntries(entries: readonly StoredEntry[]): void {
    const { table } = this.store;
    const steps = this.#steps;
    const pairs = pairsOf(entries);
    this.begin();
    const weights = steps.admitAll(pairs);
    asOneWrite(this.store, () =>
      entries.forEach(({ key, value, expiresAt }, i) => {
        const slot = table.slotOf(key);
        if (slot !== undefined && Object.is(table.values[slot], value)) steps.renew(slot, key, expiresAt);
        else steps.put(slot, pairs.keys[i], value, weights[i], expiresAt);
      }),
    );
  }

  /** Returns the new value, or undefined if the key has no entry. The deadline stays. */
  update(key: unknown, revision: Revision): unknown {
    this.begin();
    const slot = this.store.table.slotOf(key);
    return slot === undefined ? this.notices.wrote(key) : reviseSlots(this.#steps, [slot], revision)[0];
  }

  /** Returns how many entries matched. */
  updateAll(filter: Condition, revision: Revision): number {
    return reviseSlots(this.#steps, this.#slotsToWrite(filter), revision, filter).length;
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
    return this.#removeSlots(this.#slotsToWrite(filter), filter);
  }

  clear(): void {
    this.begin();
    this.#removeSlots(this.store.table.live.toArray(), undefined);
  }

  replaceAll(given: Iterable<unknown>, options: ReplaceOptions<never> = {}): ReplaceCounts {
    const pairs = readPairs(given, 'replaceAll');
    const deadline = this.#beginFor(options);
    const { same = isUnchanged } = options;
    checkFunction(same, 'same');
    return replaceContent(this.#steps, pairs, deadline, same);
  }

  restore(entries: readonly StoredEntry[]): void {
    this.begin();
    restoreContent(this.#steps, entries);
  }

  /** Runs `change`, which adds or removes an index. That is no write to the entries, so a reserved cache allows it. */
  changeIndexes<T>(change: () => T): T {
    this.#enter();
    const { store } = this;
    const before = store.indexes.all;
    return store.guard(() => {
      try {
        const result = change();
        for (const added of store.indexes.all.filter((index) => index.unique && !before.includes(index))) {
          if (this.#refusal !== undefined) throw new Error(NO_UNIQUE);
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
    if (this.store.isBusy) throw new Error(BUSY);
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

  #removeSlots(slots: readonly number[], filter: Condition | undefined): number {
    this.notices.wroteMatching(filter);
    this.#steps.removeAll(slots);
    this.store.conclude();
    return slots.length;
  }
}
