import { isObject, isPromise } from '@trl/extractors';
import { checkFunction } from '../options.js';
import { Journal, type Savepoint } from '../store/journal.js';
import type { Store } from '../store/store.js';
import { checkChanges, hasUniqueIndex } from './uniqueness.js';

/** One cache's part in a transaction, which may lie inside another. */
class Transaction {
  readonly #store: Store;
  readonly #journal: Journal;
  readonly #isOutermost: boolean;
  readonly #savepoint: Savepoint;
  readonly #eventMark: number;

  constructor(store: Store, isNetted: boolean) {
    this.#store = store;
    this.#isOutermost = store.journal === undefined;
    this.#journal = store.journal ??= new Journal(isNetted);
    this.#savepoint = this.#journal.savepoint;
    this.#eventMark = store.events.hold();
  }

  /** Throws if this cannot be committed. */
  check(): void {
    if (this.#isOutermost) this.#store.guard(() => checkChanges(this.#store, this.#journal.changes));
  }

  commit(): void {
    this.#end(true);
    if (this.#isOutermost) for (const notice of this.#journal.deferred) notice();
  }

  rollBack(): void {
    this.#store.guard(() => this.#journal.windBack(this.#savepoint));
    this.#end(false);
    this.#store.events.dropSince(this.#eventMark);
  }

  #end(isCommitted: boolean): void {
    const store = this.#store;
    const { isNetted, changes } = this.#journal;
    store.events.release();
    if (!this.#isOutermost) return;
    store.journal = undefined;
    if (isNetted) store.guard(() => store.observer?.ended(isCommitted ? changes : undefined));
  }
}

/**
 * @internal Runs `work` as one transaction on all of `writers`. It is applied to them all before any listener hears,
 * or undone in them all. Listeners hear of the net change of each key.
 */
export function transactionOver<T>(writers: Iterable<{ readonly store: Store; begin(): void }>, work: () => T): T {
  checkFunction(work, 'A transaction');
  // Refused before it runs, since what follows its first `await` would write outside the transaction.
  if (Object.prototype.toString.call(work) === '[object AsyncFunction]') throw asynchronous();
  const stores = new Set<Store>();
  for (const writer of writers) {
    writer.begin();
    stores.add(writer.store);
  }
  return run([...stores], true, () => checkSynchronous(work()));
}

/**
 * Runs `work` as one write, whose listeners hear of each step once it is complete. `work` has checked what it writes,
 * so that only a unique index can still refuse it, and without one nothing is noted for undoing.
 */
export function asOneWrite<T>(store: Store, work: () => T): T {
  if (needsJournal(store)) return run([store], false, work);
  store.events.hold();
  try {
    return work();
  } finally {
    store.events.release();
    store.conclude();
  }
}

/** Whether a write has to open a transaction of its own. */
export function needsJournal(store: Store): boolean {
  return store.journal === undefined && hasUniqueIndex(store);
}

function run<T>(stores: readonly Store[], isNetted: boolean, work: () => T): T {
  const parts = stores.map((store) => new Transaction(store, isNetted));
  let result: T;
  try {
    result = work();
    for (const part of parts) part.check();
  } catch (error) {
    for (const part of parts) part.rollBack();
    throw error;
  }
  for (const part of parts) part.commit();
  for (const store of stores) store.conclude();
  return result;
}

function checkSynchronous<T>(result: T): T {
  if (!isObject(result) || typeof (result as { then?: unknown }).then !== 'function') return result;
  // Nobody else can handle its failure now, and the refusal says more.
  if (isPromise(result)) result.catch(() => undefined);
  throw asynchronous();
}

function asynchronous(): TypeError {
  return new TypeError('A transaction cannot be asynchronous or return a promise. Await what it needs first.');
}
