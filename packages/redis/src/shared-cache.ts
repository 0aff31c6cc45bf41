import { ttlOf, type Cache, type PutOptions, type Recipe } from '@trl/cache';
import type { FilterLike } from '@trl/filters';
import { Codec, type DecodedEntry } from './codec.js';
import { checkFilter, checkOptions, type SharedCacheOptions } from './options.js';
import { FIRST_PAGE, type Found, type Operation, type Page } from './redis/exchange.js';
import { LocalCopy } from './replication/local-copy.js';
import type { Partition } from './replication/partition.js';
import { Replica } from './replication/replica.js';
import { inRuns } from './replication/requests.js';
import { Updates } from './updates.js';

/** Whether `local` follows Redis, may be behind because Redis is out of reach or being reloaded, or follows no more. */
export type SharedCacheStatus = 'live' | 'stale' | 'closed';

/** A longer life, over 30,000 years, would give a deadline that a double cannot hold exactly. */
const MAX_TTL = 1e15;

/** One cache for many processes. Redis holds the data and orders the writes; each process queries its own copy. */
export class SharedCache<K = unknown, V = unknown> {
  /** This process's copy, for indexes, queries, views and listeners. It refuses writes. */
  readonly local: Cache<K, V>;
  readonly #copy: LocalCopy;
  readonly #replica: Replica;
  readonly #codec: Codec;
  readonly #updates: Updates;
  readonly #ttl: number;
  readonly #calls = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined = undefined;

  private constructor(copy: LocalCopy, replica: Replica, codec: Codec, ttl: number) {
    this.local = copy.cache as Cache<K, V>;
    this.#copy = copy;
    this.#replica = replica;
    this.#codec = codec;
    this.#updates = new Updates(replica, codec);
    this.#ttl = ttl;
  }

  /** Joins the cache of that name, or creates it. Resolves once `local` is loaded. */
  static async connect<K = unknown, V = unknown>(options: SharedCacheOptions<NoInfer<V>>): Promise<SharedCache<K, V>> {
    const settings = checkOptions(options);
    const codec = new Codec(settings.mappings);
    const copy = new LocalCopy(codec, settings);
    return new SharedCache(copy, await Replica.start(copy, settings), codec, settings.ttl);
  }

  /** Whether `local` is following Redis. */
  get status(): SharedCacheStatus {
    return this.#closing ? 'closed' : this.#replica.isStale ? 'stale' : 'live';
  }

  /** The value that Redis has for `key`, or undefined, whether or not `local` holds it. */
  get(key: K): Promise<V | undefined> {
    return this.#call(async () => {
      const { text } = this.#codec.encodeKey(key);
      const [found] = await this.#replica.partitionFor(text).request([['get', text]], false);
      return found === 0 ? undefined : (this.#codec.decode(text, (found as Found)[0]).value as V);
    });
  }

  /** Stores a copy of `value`. */
  put(key: K, value: V, options?: PutOptions): Promise<void> {
    return this.#call(async () => {
      const [partition, operation] = this.#preparePut(key, value, this.#ttlText(options));
      await partition.request([operation], true);
    });
  }

  /** Stores all the pairs, or none if one is refused. They are not written in one step: others may see a part. */
  putAll(pairs: Iterable<readonly [K, V]>, options?: PutOptions): Promise<void> {
    return this.#call(async () => {
      const ttl = this.#ttlText(options);
      if (typeof pairs !== 'object' || pairs === null || !(Symbol.iterator in pairs)) throw notPairs();
      const puts = new Map<Partition, Operation[]>();
      for (const pair of pairs) {
        if (!Array.isArray(pair)) throw notPairs();
        const [partition, operation] = this.#preparePut(pair[0], pair[1], ttl);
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
      if (typeof recipe !== 'function') throw new TypeError('A recipe must be a function.');
      return (await this.#updates.run(this.#codec.encodeKey(key), recipe)) as V | undefined;
    });
  }

  /** Removes `key`, and says whether it was there. */
  remove(key: K): Promise<boolean> {
    return this.#call(async () => {
      const { text } = this.#codec.encodeKey(key);
      const [result] = await this.#replica.partitionFor(text).request([['remove', text]], true);
      return result === 1;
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
    const test = checkFilter(filter);
    for (const partition of this.#replica.partitions) {
      // HSCAN may repeat a field, and starts again on another server.
      const given = new Set<string>();
      for (let bookmark = FIRST_PAGE; bookmark !== '';) {
        const [page] = await this.#call(() => partition.request([['page', bookmark]], false));
        bookmark = (page as Page)[0];
        for (const [keyText, valueText] of (page as Page)[1]) {
          const entry = given.has(keyText) ? undefined : this.#decodeOrReport(keyText, valueText);
          if (!entry || (test && !test.evaluateEntry(entry))) continue;
          given.add(keyText);
          yield entry as { key: K; value: V };
        }
      }
    }
  }

  /** Waits for the calls under way, then disconnects. A caller's client stays open, and `local` stays readable. */
  close(): Promise<void> {
    return (this.#closing ??= Promise.allSettled(this.#calls).then(() => this.#replica.stop()));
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

  #preparePut(key: unknown, value: unknown, ttl: string): [Partition, Operation] {
    const encoded = this.#codec.encodeKey(key);
    const operation = ['put', encoded.text, this.#codec.encodeValue(encoded, value), ttl] as const;
    return [this.#replica.partitionFor(encoded.text), operation];
  }

  #ttlText(options: PutOptions | undefined): string {
    const ttl = ttlOf(options, this.#ttl);
    return ttl > MAX_TTL ? '' : String(Math.ceil(ttl));
  }

  #decodeOrReport(keyText: string, valueText: string): DecodedEntry | undefined {
    try {
      return this.#codec.decode(keyText, valueText);
    } catch (error) {
      this.#copy.report(error);
      return undefined;
    }
  }
}

/** Unlike `Promise.all`, fails only when the rest are over, so that no part of a failed write is still to be sent. */
async function allOver(parts: readonly Promise<unknown>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(parts)) if (outcome.status === 'rejected') throw outcome.reason;
}

function notPairs(): TypeError {
  return new TypeError('putAll takes an iterable of [key, value] pairs.');
}
