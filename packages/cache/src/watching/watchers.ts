import type { Condition } from '@trl/extractors';
import type { Change, SlotChange } from '../store/change.js';
import type { Observer, Store } from '../store/store.js';
import { Holders } from './holders.js';
import { Listeners } from './listeners.js';
import { NetChanges } from './net-changes.js';
import { WatcherIndex, type Ranked } from './watcher-index.js';

/** @internal A view, or all the listeners of the cache itself. */
export interface Watcher extends Ranked {
  changed(change: Change): void;
  /** Told when a transaction for which it `waits` has ended: of its net changes, or of undefined if it was undone. */
  ended(net: NetChanges | undefined): void;
}

/** @internal Takes each change of a store to the listeners and views that it may concern, in the order in which they came. */
export class Watchers implements Observer {
  readonly store: Store;
  readonly #index = new WatcherIndex<Watcher>();
  /** The filed views that hold each entry. Its old value cannot tell, since it may have been changed in place. */
  readonly #holders = new Holders<Watcher>();
  readonly #waiting = new Set<Watcher>();
  readonly #listeners: Listeners;
  /** Stands for the listeners while there are any. */
  #audience: Watcher | undefined = undefined;
  #ranks = 0;
  #changedSlot = 0;

  constructor(store: Store) {
    this.store = store;
    this.#listeners = new Listeners(store);
    store.keepBySlot(this.#holders);
  }

  /** Whether listeners are to hear nothing until a transaction ends. */
  get isNetting(): boolean {
    return this.store.journal?.isNetted === true;
  }

  nextRank(): number {
    return this.#ranks++;
  }

  /** Returns a function that unsubscribes. */
  addListener(...subscription: Parameters<Listeners['add']>): () => void {
    const listeners = this.#listeners;
    const unsubscribe = listeners.add(...subscription);
    if (!this.#audience) {
      this.#audience = {
        rank: this.nextRank(),
        changed: (change) => void (this.isNetting || listeners.changed(change)),
        ended: (net) => net?.toArray().forEach((change) => listeners.changed(change)),
      };
      this.add(this.#audience, undefined);
    }
    return () => {
      unsubscribe();
      if (!this.#audience || !listeners.isEmpty) return;
      this.delete(this.#audience);
      this.#audience = undefined;
    };
  }

  /** The store is followed only while there is a watcher, so that a cache with none pays nothing. */
  add(watcher: Watcher, filter: Condition | undefined): void {
    this.#index.add(watcher, filter);
    this.store.observer = this;
  }

  delete(watcher: Watcher): void {
    this.#index.delete(watcher);
    this.#waiting.delete(watcher);
    if (this.#index.size === 0) this.store.observer = undefined;
  }

  /** Notes whether `watcher` holds the entry with `key`, and so must hear of its next change whatever that is. */
  setHolding(watcher: Watcher, key: unknown, isHeld: boolean): void {
    if (!this.#index.isFiled(watcher)) return;
    // The only held key that can have left the table is that of the change under way.
    const slot = this.store.table.slotOf(key) ?? this.#changedSlot;
    if (isHeld) this.#holders.add(slot, watcher);
    else this.#holders.delete(slot, watcher);
  }

  /** Has `watcher` told when the open transaction ends. */
  waits(watcher: Watcher): void {
    this.#waiting.add(watcher);
  }

  changed(change: SlotChange): void {
    const { slot, after } = change;
    this.#changedSlot = slot;
    for (const watcher of this.#index.concernedBy(undefined, after, this.#holders.of(slot))) watcher.changed(change);
  }

  ended(changes: readonly Change[] | undefined): void {
    if (this.#audience) this.waits(this.#audience);
    if (this.#waiting.size === 0) return;
    const waiting = [...this.#waiting].sort((a, b) => a.rank - b.rank);
    this.#waiting.clear();
    const net = changes && new NetChanges();
    for (const change of changes ?? []) net!.add(change);
    for (const watcher of waiting) watcher.ended(net);
  }
}
