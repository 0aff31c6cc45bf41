import { ttlOf } from '@trl/cache';
import { describeValue, ownKey } from '@trl/extractors';
import { limitOf, type FilterLike } from '@trl/filters';
import { NameAndTypeMappings } from '@trl/terms';
import { checkVersion } from './redis/clients.js';
import { MAX_PARTITIONS } from './redis/layout.js';

/** What `createClient` or `createCluster` of `redis` 5 or 6 returns, or `createSentinel` of `redis` 6. */
export interface RedisClientLike {
  readonly isOpen: boolean;
  readonly evalSha: (...args: never[]) => unknown;
  readonly duplicate: (...args: never[]) => unknown;
}

/** Where Redis is. There is no default address. */
type Address =
  | {
      /** A single server, as `redis://user:password@host:port/database`, or `rediss://…` for TLS. */
      readonly url: string;
      readonly client?: undefined;
    }
  | {
      /** A connected client, of one server, a cluster or Sentinel. It stays the caller's to close. */
      readonly client: RedisClientLike;
      readonly url?: undefined;
    };

/** The options of `SharedCache.connect`. */
export type SharedCacheOptions<V = unknown> = Address & {
  /** Processes that give the same name share one cache. */
  readonly name: string;
  /** The member of each key, such as `'tenant'`, that alone chooses its partition. Every process gives the same. */
  readonly affinity?: string;
  /** The values of the `affinity` member to keep in `local`. Only their partitions are read. `[]` keeps no copy. */
  readonly hold?: Iterable<unknown>;
  /** Keeps in `local` only the entries that match. */
  readonly filter?: FilterLike<V>;
  /** The classes and constants that values may hold. */
  readonly mappings?: NameAndTypeMappings;
  /** How many milliseconds an entry lives after each `put` of this process. By default, entries do not expire. */
  readonly ttl?: number;
  /** How many milliseconds a call waits for a Redis that does not answer. Defaults to 5,000. */
  readonly timeout?: number;
  /** How many partitions there are, from 1 to 1,024. Defaults to what the cache has, else 16, or 128 with affinity. */
  readonly partitions?: number;
  /** How many changes each partition keeps for processes that have to catch up. Defaults to 10,000. */
  readonly streamLength?: number;
  /** How many bytes those changes may take in each partition. Defaults to 4,000,000. */
  readonly streamBytes?: number;
  /** Gets the errors that no call can: undecodable entries, and what listeners throw. Defaults to `console.error`. */
  readonly onError?: (error: unknown) => void;
};

/** A filter, as far as this package needs one. */
export interface EntryTest {
  evaluateEntry(entry: { readonly key: unknown; readonly value: unknown }): boolean;
}

/** The options, checked and with their defaults filled in. */
export interface Settings {
  readonly address: string | RedisClientLike;
  readonly name: string;
  readonly affinity: string | undefined;
  /** Undefined to hold everything. */
  readonly hold: readonly unknown[] | undefined;
  readonly filter: EntryTest | undefined;
  readonly mappings: NameAndTypeMappings | undefined;
  readonly ttl: number;
  readonly timeout: number;
  readonly partitions: number | undefined;
  readonly streamLength: number;
  readonly streamBytes: number;
  readonly onError: ((error: unknown) => void) | undefined;
}

/** Well within the life of a receipt, which has to outlast every retry. */
const MAX_TIMEOUT = 600_000;
/** A `clear` frees a whole stream in one step, and Redis does nothing else meanwhile. */
const MAX_STREAM_LENGTH = 100_000;
const MAX_STREAM_BYTES = 1e12;

/** Refuses bad options before anything is connected. */
export function checkOptions<V>(options: SharedCacheOptions<V>): Settings {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError('connect takes an object with a name, and a url or a client.');
  }
  const { name, affinity, mappings, partitions, onError } = options;
  const { timeout = 5000, streamLength = 10_000, streamBytes = 4_000_000 } = options;
  const address = checkAddress(options);
  if (typeof name !== 'string' || !/^[^{}\p{Cc}\p{Cs}]{1,200}$/u.test(name)) {
    throw new TypeError('name must be a string of 1 to 200 characters, without braces or control characters.');
  }
  if (affinity !== undefined && (typeof affinity !== 'string' || !/^\P{Cs}+$/u.test(affinity))) {
    throw new TypeError(`affinity must be the name of a member of the keys, but got ${describeValue(affinity)}.`);
  }
  if (mappings !== undefined && !(mappings instanceof NameAndTypeMappings)) {
    throw new TypeError('mappings must be a NameAndTypeMappings.');
  }
  checkCount('timeout', timeout, MAX_TIMEOUT);
  checkCount('streamLength', streamLength, MAX_STREAM_LENGTH);
  checkCount('streamBytes', streamBytes, MAX_STREAM_BYTES);
  if (partitions !== undefined) checkCount('partitions', partitions, MAX_PARTITIONS);
  return {
    address,
    name,
    affinity,
    hold: checkHold(options.hold, affinity),
    filter: checkFilter(options.filter),
    mappings,
    ttl: ttlOf(options, Infinity),
    timeout,
    partitions,
    streamLength,
    streamBytes,
    onError,
  };
}

/** Whether `value` can be looped over, and is not a string. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

/** Refuses what cannot judge entries one by one. */
export function checkFilter(filter: unknown): EntryTest | undefined {
  if (filter == null) return undefined;
  if (typeof (filter as Partial<EntryTest>).evaluateEntry !== 'function') {
    throw new TypeError('Expected a filter. Build one with Filters, or wrap a function in Filters.predicate().');
  }
  if (limitOf(filter as EntryTest)) {
    throw new TypeError('A LimitFilter cannot select entries in Redis. Use its inner filter, and page through local.');
  }
  return filter as EntryTest;
}

function checkHold(hold: unknown, affinity: string | undefined): unknown[] | undefined {
  if (hold === undefined) return undefined;
  if (!isIterable(hold))
    throw new TypeError(`hold must be an array, such as ['acme'], but got ${describeValue(hold)}.`);
  const tenants = [...hold];
  if (tenants.length > 0 && affinity === undefined) {
    throw new TypeError(
      'hold needs an affinity, which says what member of the keys it lists. Only hold: [] needs none.',
    );
  }
  if (tenants.some((tenant) => tenant == null)) throw new TypeError('hold must not list null or undefined.');
  return tenants.map(ownKey);
}

function checkAddress({ url, client }: Address): string | RedisClientLike {
  if ((url === undefined) === (client === undefined)) {
    throw new TypeError('Give either a url or a client, and not both. There is no default address.');
  }
  if (client === undefined) {
    // The client would fill in a missing host. The message leaves the URL out, as it may hold a password.
    if (typeof url === 'string' && /^rediss?:/.test(url) && URL.canParse(url) && new URL(url).hostname) return url;
    throw new TypeError(
      'url must look like redis://host:port or rediss://host:port. For anything else, give a client.',
    );
  }
  if (typeof client?.evalSha !== 'function' || typeof client.duplicate !== 'function') {
    throw new TypeError(
      'client must come from createClient or createCluster of the redis package, or from createSentinel of its version 6.',
    );
  }
  checkVersion(client);
  if (!client.isOpen) throw new Error('The client is not connected. Await client.connect() first.');
  return client;
}

function checkCount(name: string, value: number, max: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= max) return;
  throw new RangeError(`${name} must be an integer from 1 to ${max}, but got ${describeValue(value)}.`);
}
