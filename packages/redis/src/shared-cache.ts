import {
  ASYNC_DISPOSE,
  checkAggregator,
  checkFunction,
  readPairs,
  ttlOf,
  type Aggregated,
  type Aggregator,
  type Cache,
  type DisposesAsync,
  type PutOptions,
  type Recipe,
} from '@trl/cache';
import { describeValue, type Entry, type Offers } from '@trl/extractors';
import type { FilterLike } from '@trl/filters';
import { Codec, encodeKey, type EncodedKey } from './codec.js';
import { Loads } from './loads.js';
import { checkFilter, checkOptions, isIterable, type Settings, type SharedCacheOptions } from './options.js';
import { heldEntries } from './placement.js';
import type { Operation } from './redis/operations.js';
import { LocalCopy } from './replication/local-copy.js';
import type { Partition } from './replication/partition.js';
import { Replica } from './replication/replica.js';
import { inRuns } from './replication/requests.js';
import { Scans } from './scans.js';
import { Updates } from './updates.js';

/** Whether `local` follows Redis, may be behind because Redis is out of reach or being reloaded, or follows no more. */
export type SharedCacheStatus = 'live' | 'stale' | 'closed';

/** A longer life, over 30,000 years, would give a deadline that a double cannot hold exactly. */
const MAX_TTL = 1e15;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars --
   Merged in, so that the declarations compile in a project whose lib lacks Symbol.asyncDispose. */
export interface SharedCache<K, V> extends DisposesAsync {}

/** One cache for many processes. Redis holds the data and orders the writes; each process queries its own copy. */
export class SharedCache<K = unknown, V = unknown> {
  /** This process's copy, for indexes, queries, views and listeners. It refuses writes. */
  readonly local: Cache<K, V>;
  readonly #replica: Replica;
  readonly #codec: Codec;
  readonly #updates: Updates;
  readonly #loads: Loads;
  readonly #scans: Scans;
  readonly #ttl: number;
  readonly #calls = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined = undefined;

  private constructor(copy: LocalCopy, replica: Replica, codec: Codec, { ttl, timeout }: Settings) {
    this.local = copy.cache as Cache<K, V>;
    this.#replica = replica;
    this.#codec = codec;
    this.#updates = new Updates(replica, codec);
    this.#loads = new Loads(replica, codec, timeout);
    this.#scans = new Scans(replica, codec, (error) => copy.report(error));
    this.#ttl = ttl;
  }

  /** Joins the cache of that name, or creates it. Resolves once `local` is loaded. */
  static async connect<K = unknown, V = unknown>(options: SharedCacheOptions<NoInfer<V>>): Promise<SharedCache<K, V>> {
    const settings = checkOptions(options);
    const codec = new Codec(settings.mappings);
    const copy = new LocalCopy(codec, { ...settings, filter: heldEntries(settings) });
    return new SharedCache(copy, await Replica.start(copy, settings), codec, settings);
  }

  /** Whether `local` is following Redis. */
  get status(): SharedCacheStatus {
    return this.#closing ? 'closed' : this.#replica.isStale ? 'stale' : 'live';
  }

  /** When `local` was last known to be current, in milliseconds since 1970. */
  get refreshedAt(): number {
    return this.#replica.refreshedAt;
  }

  /** The value that Redis has for `key`, or undefined, whether or not `local` holds it. */
  get(key: K): Promise<V | undefined> {
    return this.#call(async () => {
      const encoded = encodeKey(key);
      return this.#read(this.#replica.partitionFor(encoded), encoded);
    });
  }

  /** The values that Redis has for those of `keys` that have one, by the keys passed in. */
  getAll(keys: Iterable<K>): Promise<Map<K, V>> {
    return this.#call(async () => {
      if (!isIterable(keys)) throw new TypeError(`getAll takes an iterable of keys, but got ${describeValue(keys)}.`);
      const given = [...keys];
      const places = given.map(encodeKey).map((key) => [this.#replica.partitionFor(key), key] as const);
      const values = await Promise.all(places.map(([partition, key]) => this.#read(partition, key)));
      return new Map(values.flatMap((value, i) => (value === undefined ? [] : [[given[i], value] as const])));
    });
  }

  /**
   * The value for `key`, loaded and stored if Redis has none. One process loads while the others wait. A failure and an
   * undefined result are not stored, nor is a value whose key was written or removed meanwhile.
   */
  getOrLoad<L extends V | undefined = V>(
    key: K,
    loader: (key: K) => L | PromiseLike<L>,
    options?: PutOptions,
  ): Promise<V | L> {
    return this.#call(async () => {
      checkFunction(loader, 'A loader');
      const encoded = encodeKey(key);
      return (await this.#loads.getOrLoad(encoded, () => loader(encoded.key as K), this.#ttlText(options))) as V | L;
    });
  }

  /** Stores a copy of `value`. */
  put(key: K, value: V, options?: PutOptions): Promise<void> {
    return this.#call(async () => {
      const [partition, operation] = this.#prepare('put', key, value, this.#ttlText(options));
      await partition.request([operation], true);
    });
  }

  /** Stores a copy of `value` unless `key` has one, which is then returned. */
  putIfAbsent(key: K, value: V, options?: PutOptions): Promise<V | undefined> {
    return this.#call(async () => {
      const [partition, operation] = this.#prepare('add', key, value, this.#ttlText(options));
      const [result] = await partition.request([operation], true);
      return this.#codec.valueIn(operation[1]!, result) as V | undefined;
    });
  }

  /** Stores all the pairs, or none if one is refused. They are not written in one step: others may see a part. */
  putAll(pairs: Iterable<readonly [K, V] | Entry<K, V>>, options?: PutOptions): Promise<void> {
    return this.#call(async () => {
      const ttl = this.#ttlText(options);
      const { keys, values } = readPairs(pairs, 'putAll');
      const puts = new Map<Partition, Operation[]>();
      for (const [i, key] of keys.entries()) {
        const [partition, operation] = this.#prepare('put', key, values[i], ttl);
        if (!puts.get(partition)?.push(operation)) puts.set(partition, [operation]);
      }
      await allOver(
        [...puts].flatMap(([partition, all]) => Array.from(inRuns(all), (run) => partition.request(run, true))),
      );
    });
  }

  /**
   * Changes the value for `key` through an immer draft, atomically across processes, and returns the new one. The
   * recipe runs again if another write came first. A missing key is ignored.
   */
  update(key: K, recipe: Recipe<V, K>): Promise<V | undefined> {
    return this.#call(async () => {
      checkFunction(recipe, 'A recipe');
      return (await this.#updates.run(encodeKey(key), recipe)) as V | undefined;
    });
  }

  /** Removes `key`, and says whether it was there. */
  remove(key: K): Promise<boolean> {
    return this.#call(async () => {
      const encoded = encodeKey(key);
      const [result] = await this.#replica.partitionFor(encoded).request([['remove', encoded.text]], true);
      return result === 1;
    });
  }

  /** Removes the matching entries of all the data, each only if it still matches, and says how many. */
  removeAll(filter: FilterLike<V>): Promise<number> {
    return this.#call(async () => {
      const test = checkFilter(filter);
      if (!test) throw new TypeError('removeAll needs a filter. To remove every entry, call clear().');
      return this.#scans.removeAll(test);
    });
  }

  /** Removes every entry, whether or not `local` holds it, a partition at a time. */
  clear(): Promise<void> {
    return this.#call(() => allOver(this.#replica.partitions.map((partition) => partition.request([['clear']], true))));
  }

  /** Resolves once `local` has every write that Redis acknowledged, to any process, before this call. */
  sync(): Promise<void> {
    return this.#call(() => this.#replica.sync());
  }

  /** The matching entries of all the data in Redis, a page at a time, in no order. No key comes twice. */
  async *scan(filter?: FilterLike<V> | null): AsyncGenerator<{ readonly key: K; readonly value: V }, void, undefined> {
    yield* this.#scans.entries(checkFilter(filter), (work) => this.#call(work)) as AsyncGenerator<{ key: K; value: V }>;
  }

  /** What `aggregator` makes of the matching entries of all the data in Redis, which it reads a page at a time. */
  aggregate<R, S>(
    filter: FilterLike<V> | null | undefined,
    aggregator: Aggregator<V, R, S, Offers<V>>,
  ): Promise<Aggregated<K, V, R>> {
    return this.#call(async () => {
      checkAggregator(aggregator);
      const result = await this.#scans.aggregate(checkFilter(filter), aggregator as Aggregator<unknown, R, S>);
      return result as Aggregated<K, V, R>;
    });
  }

  /** Waits for the calls under way, then disconnects. A caller's client stays open, and `local` stays readable. */
  close(): Promise<void> {
    return (this.#closing ??= Promise.allSettled(this.#calls).then(() => this.#replica.stop()));
  }

  /** @internal */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  async #call<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) throw new Error('The SharedCache is closed.');
    const call = work();
    this.#calls.add(call);
    try {
      return await call;
    } finally {
      this.#calls.delete(call);
    }
  }

  async #read(partition: Partition, { text }: EncodedKey): Promise<V | undefined> {
    const [result] = await partition.request([['get', text]], false);
    return this.#codec.valueIn(text, result) as V | undefined;
  }

  #prepare(op: 'put' | 'add', key: unknown, value: unknown, ttl: string): [Partition, Operation] {
    const encoded = encodeKey(key);
    return [this.#replica.partitionFor(encoded), [op, encoded.text, this.#codec.encodeValue(encoded, value), ttl]];
  }

  #ttlText(options: PutOptions | undefined): string {
    const ttl = ttlOf(options, this.#ttl);
    return ttl > MAX_TTL ? '' : String(Math.ceil(ttl));
  }
}

/** Unlike `Promise.all`, fails only when the rest are over, so that no part of a failed write is still to be sent. */
async function allOver(parts: readonly Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(parts)) if (outcome.status === 'rejected') throw outcome.reason;
}
