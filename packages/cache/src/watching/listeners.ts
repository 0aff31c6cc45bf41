import { ValueMap, checkCondition, ownKey, type Condition, type Entry } from '@trl/extractors';
import { limitOf, type FilterLike } from '@trl/filters';
import { checkFunction, checkIsObject } from '../options.js';
import { keyOf, type Change, type ChangeCause } from '../store/change.js';
import type { Store } from '../store/store.js';
import { WatcherIndex, type Ranked } from './watcher-index.js';

/** A change to one entry. With a filter, entering the result is `inserted` and leaving it `deleted`. */
export type CacheEvent<K = unknown, V = unknown> = { readonly key: K; readonly cause: ChangeCause } & (
  | { readonly type: 'inserted'; readonly oldValue: undefined; readonly newValue: V }
  | { readonly type: 'updated'; readonly oldValue: V; readonly newValue: V }
  | { readonly type: 'deleted'; readonly oldValue: V; readonly newValue: undefined }
);

/** Is told of changes. It may write to the cache. */
export type CacheListener<K = unknown, V = unknown> = (event: CacheEvent<K, V>) => unknown;

/** Which changes a listener is told of. By default, all. */
export interface ListenerOptions<K = unknown, V = unknown> {
  /** Only those of entries that pass this, before or after. */
  readonly filter?: FilterLike<V>;
  /** Only those of this key. */
  readonly key?: K;
}

interface Subscription extends Ranked {
  readonly listener: CacheListener;
  readonly filter: Condition | undefined;
  isActive: boolean;
}

/** @internal The listeners of a cache or a view. */
export class Listeners {
  readonly #store: Store;
  readonly #toAnyKey = new WatcherIndex<Subscription>();
  readonly #byKey = new ValueMap<Set<Subscription>>();
  #count = 0;
  #ranks = 0;
  #isClosed = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Returns a function that unsubscribes. */
  add(listener: CacheListener<never, never>, options: { filter?: Condition<never>; key?: unknown } = {}): () => void {
    checkFunction(listener, 'A listener');
    checkIsObject(options);
    if ('evaluateEntry' in options) throw new TypeError('Give a listener its filter as an option: { filter }.');
    const { filter } = options;
    if (filter !== undefined) checkCondition(filter);
    if (limitOf(filter)) throw new TypeError('A listener cannot take a LimitFilter. Listen to a view of it instead.');
    const key = options.key === undefined ? undefined : ownKey(options.key);
    // What has expired already is no news to this listener.
    this.#store.settle();
    const subscription = { rank: this.#ranks++, listener: listener as CacheListener, filter, isActive: true };
    const group = key === undefined ? undefined : (this.#byKey.get(key) ?? new Set());
    if (group) this.#byKey.set(key, group.add(subscription));
    else this.#toAnyKey.add(subscription, filter);
    this.#count++;
    return () => {
      if (!subscription.isActive) return;
      subscription.isActive = false;
      this.#count--;
      if (!group) this.#toAnyKey.delete(subscription);
      else if (group.delete(subscription) && group.size === 0) this.#byKey.delete(key);
    };
  }

  /** Unsubscribes them all. */
  close(): void {
    this.#isClosed = true;
  }

  changed(change: Change): void {
    const { before, after } = change;
    if (before === after) return;
    for (const subscription of this.#toAnyKey.concernedBy(before, after)) this.#notify(subscription, change);
    const forKey = this.#byKey.size > 0 ? this.#byKey.get(keyOf(change)) : undefined;
    if (forKey) for (const subscription of forKey) this.#notify(subscription, change);
  }

  #notify(subscription: Subscription, { before, after, cause }: Change): void {
    const { filter, listener } = subscription;
    const old = this.#ifPassing(filter, before);
    const now = this.#ifPassing(filter, after);
    if (!old && !now) return;
    const type = !old ? 'inserted' : !now ? 'deleted' : 'updated';
    const event = { type, key: (old ?? now)!.key, oldValue: old?.value, newValue: now?.value, cause } as CacheEvent;
    this.#store.events.enqueue(() => subscription.isActive && !this.#isClosed && listener(event));
  }

  /** An entry on which the filter throws counts as failing it. */
  #ifPassing(filter: Condition | undefined, entry: Entry | undefined): Entry | undefined {
    try {
      return entry && (!filter || filter.evaluateEntry(entry)) ? entry : undefined;
    } catch (error) {
      this.#store.events.report(error);
      return undefined;
    }
  }
}
