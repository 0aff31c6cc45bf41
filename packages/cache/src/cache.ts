import { type Comparator, type Condition, type Entry, type Offers, type OrderLike } from '@trl/extractors';
import type { FilterLike, QueryPlan } from '@trl/filters';
import type { IndexMap, IndexOptions } from '@trl/index';
import type { IndexAdvice } from './advice/advisor.js';
import type { Aggregated } from './aggregation/aggregated.js';
import { aggregate, foldMakerOf, type Aggregator } from './aggregation/aggregator.js';
import type { IndexParts, Indexable } from './indexable.js';
import { timeOn } from './loading/ages.js';
import { Loads, type LoadOptions, type LoadedPairs, type TimedLoadOptions } from './loading/loads.js';
import type { LoadContext } from './loading/timeout.js';
import { checkOptions, ignoredOptions, type CacheOptions, type PutOptions, type ReplaceOptions } from './options.js';
import { AsyncQueries, type AsyncQueryOptions } from './reading/async-queries.js';
import { readPage, type CursorPage, type PageOptions } from './reading/cursor-pages.js';
import { Reader } from './reading/reader.js';
import type { SnapshotSource } from './snapshots/chunks.js';
import type { SnapshotOptions } from './snapshots/format.js';
import { readSnapshot } from './snapshots/read.js';
import { takeSnapshot } from './snapshots/write.js';
import { collectStats, describeCache, type CacheStats } from './stats.js';
import { Store } from './store/store.js';
import type { CacheListener, ListenerOptions } from './watching/listeners.js';
import { LiveView, type View } from './watching/view.js';
import { Watchers } from './watching/watchers.js';
import type { ReplaceCounts } from './writing/difference.js';
import { revisionBy, type Recipe } from './writing/recipes.js';
import { Steps } from './writing/steps.js';
import { WRITER } from './writing/writer-of.js';
import { Writer } from './writing/writer.js';

/** An in-memory map with indexed queries. Everything is synchronous unless its name says otherwise. */
export class Cache<K = unknown, V = unknown> implements Iterable<Entry<K, V>> {
  readonly #store: Store;
  readonly #writer: Writer;
  readonly #reader: Reader;
  readonly #createdAt: number;
  #watchers: Watchers | undefined = undefined;
  #loads: Loads | undefined = undefined;
  #asyncQueries: AsyncQueries | undefined = undefined;
  #hits = 0;
  #misses = 0;

  constructor(options: CacheOptions<K, V> & { readonly weigh: unknown });
  constructor(options?: CacheOptions);
  constructor(options: CacheOptions = {}) {
    const settings = checkOptions(options);
    this.#store = new Store(settings.onError);
    this.#reader = new Reader(this.#store);
    this.#writer = new Writer(new Steps(this.#store, settings), (filter) => this.#reader.slotsOf(filter));
    this.#createdAt = timeOn(this.#writer);
    this.#store.events.reportNow(...ignoredOptions(options));
  }

  /** How many entries there are. */
  get size(): number {
    this.#store.settle();
    return this.#store.table.size;
  }

  /** The indexes, by extractor. */
  get indexes(): IndexMap<K, V> {
    this.#store.settle();
    return this.#store.indexes as IndexMap as IndexMap<K, V>;
  }

  /** The value for `key`, or undefined. */
  get(key: K): V | undefined {
    this.#store.settle();
    const { table } = this.#store;
    const slot = table.slotOf(key);
    if (slot === undefined) return void this.#misses++;
    this.#hits++;
    this.#writer.lifetime.touch(slot);
    return table.values[slot] as V;
  }

  /** The values for those of `keys` that have one, by the keys passed in. */
  getAll(keys: Iterable<K>): Map<K, V> {
    const found = new Map<K, V>();
    for (const key of keys) {
      const value = this.get(key);
      if (value !== undefined) found.set(key, value);
    }
    return found;
  }

  /** With a timeout, the loader is handed a signal that aborts when the time is up. */
  getOrLoad<L extends V | undefined = V>(
    key: K,
    loader: (key: K, context: LoadContext) => L | PromiseLike<L>,
    options: TimedLoadOptions,
  ): Promise<V | L>;
  /** The value for `key`, loaded and stored if there is none. A failure and an undefined result are not stored. */
  getOrLoad<L extends V | undefined = V>(
    key: K,
    loader: (key: K) => L | PromiseLike<L>,
    options?: LoadOptions,
  ): Promise<V | L>;
  getOrLoad(key: K, loader: (key: K, context: LoadContext) => unknown, options?: LoadOptions): Promise<unknown> {
    return this.#loading.one(key, loader, options);
  }

  /** With a timeout, the loader is handed a signal that aborts when the time is up. */
  getAllOrLoad(
    keys: Iterable<K>,
    loader: (missingKeys: K[], context: LoadContext) => LoadedPairs<K, V>,
    options: TimedLoadOptions,
  ): Promise<Map<K, V>>;
  /** Like `getAll`, after one call of `loader` for the keys that are neither there nor being loaded. */
  getAllOrLoad(
    keys: Iterable<K>,
    loader: (missingKeys: K[]) => LoadedPairs<K, V>,
    options?: LoadOptions,
  ): Promise<Map<K, V>>;
  getAllOrLoad(
    keys: Iterable<K>,
    loader: (keys: K[], context: LoadContext) => unknown,
    options?: LoadOptions,
  ): Promise<unknown> {
    return this.#loading.all(keys, loader, options);
  }

  /** Whether there is a value for `key`. This does not count as use. */
  containsKey(key: K): boolean {
    return this.#store.peek(key) !== undefined;
  }

  /** The entries as they are now. Later writes do not disturb the iteration. */
  [Symbol.iterator](): Iterator<Entry<K, V>> {
    return this.entrySet().values();
  }

  /** Stores `value`, and returns the old one. */
  put(key: K, value: V, options?: PutOptions): V | undefined {
    return this.#writer.put(key, value, options) as V | undefined;
  }

  /** Stores `value` unless `key` has one, which is then returned. */
  putIfAbsent(key: K, value: V, options?: PutOptions): V | undefined {
    return this.#writer.put(key, value, options, true, false) as V | undefined;
  }

  /** Stores `value` only if `key` has one, and returns that. */
  replace(key: K, value: V, options?: PutOptions): V | undefined {
    return this.#writer.put(key, value, options, false, true) as V | undefined;
  }

  /** Stores all the pairs, or none if one is refused. It takes entries too, such as those of another cache. */
  putAll(pairs: Iterable<readonly [K, V] | Entry<K, V>>, options?: PutOptions): void {
    this.#writer.putAll(pairs, options);
  }

  /** Makes the pairs the whole content, all or nothing. An unchanged row keeps its stored object, and causes no event. */
  replaceAll(pairs: Iterable<readonly [K, V] | Entry<K, V>>, options?: ReplaceOptions<V>): ReplaceCounts {
    return this.#writer.replaceAll(pairs, options);
  }

  /** Changes the value for `key` through an immer draft, and returns the new one. A missing key is ignored. */
  update(key: K, recipe: Recipe<V, K>): V | undefined {
    return this.#writer.update(key, revisionBy(recipe)) as V | undefined;
  }

  /** Changes every matching value through an immer draft, or none if the recipe throws. Returns how many. */
  updateAll(filter: FilterLike<V>, recipe: Recipe<V, K>): number {
    return this.#writer.updateAll(filter, revisionBy(recipe));
  }

  /** Removes `key`, and returns its value. */
  remove(key: K): V | undefined {
    return this.#writer.remove(key) as V | undefined;
  }

  /** Removes the matching entries, and returns how many. */
  removeAll(filter: FilterLike<V>): number {
    return this.#writer.removeAll(filter);
  }

  /** Removes every entry. Indexes, listeners and views stay. */
  clear(): void {
    this.#writer.clear();
  }

  /** Runs a synchronous function, and undoes its writes if it throws. Listeners hear of the net changes afterwards. */
  transaction<T>(work: () => T): T {
    return this.#writer.transaction(work);
  }

  /** Adds an index, unless it is there. `true` in place of the options is short for `{ ordered: true }`. */
  addIndex<P extends string = never, const L extends IndexParts<V> = never>(
    extractor: Indexable<V, P, L>,
    options: boolean | IndexOptions = false,
    comparator?: Comparator,
  ): void {
    this.#writer.changeIndexes(() => this.#store.indexes.add(extractor, options, comparator));
  }

  /** Removes an index, and says whether it was there. */
  removeIndex<P extends string = never, const L extends IndexParts<V> = never>(extractor: Indexable<V, P, L>): boolean {
    return this.#writer.changeIndexes(() => this.#store.indexes.remove(extractor));
  }

  /** The matching entries, in a fresh array. Without an order or a page, their order is unspecified. */
  entrySet<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): Entry<K, V>[] {
    return this.#reader.entrySet(untyped(filter), order) as Entry<K, V>[];
  }

  /** The keys of `entrySet`. */
  keySet<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): K[] {
    return this.entrySet(filter, order).map((entry) => entry.key);
  }

  /** The values of `entrySet`. */
  values<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): V[] {
    return this.entrySet(filter, order).map((entry) => entry.value);
  }

  /** Like `entrySet`, but in slices of a few milliseconds, between which the event loop runs. */
  async entrySetAsync<P extends string = never>(
    filter?: FilterLike<V> | null,
    order?: OrderLike<V, P>,
    options: AsyncQueryOptions = {},
  ): Promise<Entry<K, V>[]> {
    this.#asyncQueries ??= new AsyncQueries(this.#reader);
    return this.#asyncQueries.entrySet(untyped(filter), order, options) as Promise<Entry<K, V>[]>;
  }

  /** A page of the matching entries, and a cursor for the next that any process with the same data can use. */
  page<P extends string = never>(
    filter: FilterLike<V> | null | undefined,
    options: PageOptions<V, P>,
  ): CursorPage<K, V> {
    return readPage(this.#reader, untyped(filter), options) as CursorPage<K, V>;
  }

  /** How many entries match. No result is built. */
  count(filter?: FilterLike<V> | null): number {
    return this.#reader.select(untyped(filter), (keys) => keys.size);
  }

  /** What `aggregator` makes of the matching entries. */
  aggregate<R, S>(
    filter: FilterLike<V> | null | undefined,
    aggregator: Aggregator<V, R, S, Offers<V>>,
  ): Aggregated<K, V, R> {
    const maker = foldMakerOf(aggregator);
    const result = this.#reader.select(untyped(filter), (keys, query) =>
      aggregate(maker, keys, this.#store.indexes, query),
    );
    return result as Aggregated<K, V, R>;
  }

  /** A result that is kept up to date write by write, until it is closed. Over a `LimitFilter` it is a live top N. */
  view<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): View<K, V> {
    return new LiveView(
      (this.#watchers ??= new Watchers(this.#store)),
      this.#reader,
      untyped(filter),
      order,
    ) as unknown as View<K, V>;
  }

  /** Tells `listener` of changes, in write order. Returns a function that unsubscribes. */
  addListener(listener: CacheListener<K, V>, options?: ListenerOptions<K, V>): () => void {
    return (this.#watchers ??= new Watchers(this.#store)).addListener(listener, options);
  }

  /** How the query would run, without running it. Print it with `String(plan)`. */
  explain<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): QueryPlan {
    return this.#reader.explain(untyped(filter), order);
  }

  /** Runs the query, and tells the keys before and after each step and its time. */
  trace<P extends string = never>(filter?: FilterLike<V> | null, order?: OrderLike<V, P>): QueryPlan {
    return this.#reader.trace(untyped(filter), order);
  }

  /** The indexes that would have spared the queries so far the most work, the best first. It adds none. */
  adviseIndexes(): IndexAdvice[] {
    return this.#reader.advisor.advise();
  }

  /** The entries as they are now, with their expiry times, as chunks of TRL text. */
  snapshot(options: SnapshotOptions = {}): Iterable<string> {
    return takeSnapshot(this.#store, this.#writer.lifetime, options);
  }

  /** Replaces the entries with those of a snapshot, all or nothing. Indexes, listeners and views follow. */
  async restore(chunks: SnapshotSource, options: SnapshotOptions = {}): Promise<void> {
    this.#writer.begin();
    this.#writer.restore(await readSnapshot(chunks, options));
  }

  /** Figures for an operator. */
  stats(): CacheStats {
    return collectStats(this.#writer.lifetime, this.#reader, this.#hits, this.#misses);
  }

  /** @internal */
  get [WRITER](): Writer {
    return this.#writer;
  }

  /** @internal What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return describeCache(this.#store);
  }

  get #loading(): Loads {
    return (this.#loads ??= new Loads(this.#writer, (key: K) => this.get(key), this.#createdAt));
  }
}

/** Paths are checked at the front; the engine behind it takes any value. */
function untyped(filter: Condition<never> | null | undefined): Condition | undefined {
  return (filter ?? undefined) as Condition | undefined;
}
