import { ValueMap, describeValue, isObject, ownKey } from '@trl/extractors';
import { checkFunction, checkMillis, ttlOf, type PutOptions } from '../options.js';
import type { Writer } from '../writing/writer.js';
import { Ages } from './ages.js';
import { Flights, type Flight } from './flights.js';
import { abortAfter, unlessAborted } from './timeout.js';

/** The options of `getOrLoad` and `getAllOrLoad`. */
export interface LoadOptions extends PutOptions {
  /** After this many milliseconds the callers are rejected and the key is free. The loader is handed `{ signal }`. */
  readonly timeoutMillis?: number;
  /** A value that was written this many milliseconds ago is still returned, and is loaded again in the background. */
  readonly refreshAfter?: number;
}

/** The options with which a loader is handed a signal. */
export type TimedLoadOptions = LoadOptions & { readonly timeoutMillis: number };

/** What the loader of `getAllOrLoad` gives: a Map or pairs, at once or later. */
export type LoadedPairs<K, V> =
  Iterable<readonly [K, V | undefined]> | PromiseLike<Iterable<readonly [K, V | undefined]>>;

type AnyLoader = (keys: never, context: never) => unknown;
/** Gives the values for `keys`, in their order. */
type Fetch = (keys: readonly unknown[], signal: AbortSignal | undefined) => Promise<unknown[]>;

/** Reads through to a loader: `getOrLoad` and `getAllOrLoad`. */
export class Loads {
  readonly #writer: Writer;
  readonly #get: (key: unknown) => unknown;
  readonly #createdAt: number;
  readonly #flights: Flights;
  #ages: Ages | undefined = undefined;

  /** `get` reads as the application does, so that it counts as a use. `createdAt` is when the cache was made. */
  constructor(writer: Writer, get: (key: never) => unknown, createdAt: number) {
    this.#writer = writer;
    this.#get = get as (key: unknown) => unknown;
    this.#createdAt = createdAt;
    this.#flights = new Flights(writer);
  }

  async one(key: unknown, loader: AnyLoader, options: LoadOptions | undefined): Promise<unknown> {
    this.#check(loader, options);
    const value = this.#get(key);
    if (value !== undefined && !this.#isDue(key, options)) return value;
    this.#writer.begin();
    const owned = ownKey(key);
    const fetch: Fetch = async (_, signal) => [await call(loader, owned, signal)];
    if (value === undefined) return timed(options, true, (signal) => this.#loadOne(owned, fetch, options, signal));
    void this.#loadMany([], [owned], fetch, options);
    return value;
  }

  async all(
    keys: Iterable<unknown>,
    loader: AnyLoader,
    options: LoadOptions | undefined,
  ): Promise<Map<unknown, unknown>> {
    this.#check(loader, options);
    if (!isObject(keys) || !(Symbol.iterator in keys)) {
      throw new TypeError(`getAllOrLoad takes an array or another iterable of keys, but got ${describeValue(keys)}.`);
    }
    const asked = Array.from(keys, (key) => [key, ownKey(key)]);
    const values = new ValueMap<unknown>();
    const seen = new ValueMap<true>();
    const [missing, due]: unknown[][] = [[], []];
    for (const [, owned] of asked) {
      if (seen.get(owned)) continue;
      seen.set(owned, true);
      const value = this.#get(owned);
      values.set(owned, value);
      if (value === undefined) missing.push(owned);
      else if (this.#isDue(owned, options)) due.push(owned);
    }
    if (missing.length + due.length > 0) {
      this.#writer.begin();
      const fetch: Fetch = async (wanted, signal) => valuesIn(await call(loader, [...wanted], signal), wanted);
      const loading = this.#loadMany(missing, due, fetch, options);
      if (missing.length > 0) (await loading).forEach((value, i) => values.set(missing[i], value));
    }
    const pairs = asked.map(([key, owned]) => [key, values.get(owned)] as const);
    return new Map(pairs.filter(([, value]) => value !== undefined));
  }

  #check(loader: unknown, options: LoadOptions | undefined): void {
    checkFunction(loader, 'A loader');
    ttlOf(options, Infinity);
    if (options?.timeoutMillis !== undefined) checkMillis(options.timeoutMillis, 'timeoutMillis');
    if (options?.refreshAfter === undefined) return;
    checkMillis(options.refreshAfter, 'refreshAfter');
    this.#ages ??= new Ages(this.#writer, this.#createdAt);
  }

  /** Whether the stored value for `key` is to be loaded again. */
  #isDue(key: unknown, options: LoadOptions | undefined): boolean {
    if (options?.refreshAfter === undefined) return false;
    return this.#ages!.of(key) >= options.refreshAfter && this.#flights.of(key) === undefined;
  }

  async #loadOne(key: unknown, fetch: Fetch, options: LoadOptions | undefined, signal?: AbortSignal): Promise<unknown> {
    for (let flight = this.#flights.of(key); flight; flight = this.#flights.of(key)) {
      if (flight.overtakings === 0) return (await join([flight], signal))[0];
      // This caller comes after a write or a removal, and must not be given what was read before it.
      await join([flight], signal).catch(() => signal?.throwIfAborted());
      const value = this.#writer.store.peek(key);
      if (value !== undefined) return value;
    }
    return (await this.#start([key], fetch, options, signal)[0].results)[0];
  }

  /** Loads the `missing` and the `due` keys in one call, and gives the values of the missing. With none, it never rejects. */
  #loadMany(missing: unknown[], due: unknown[], fetch: Fetch, options: LoadOptions | undefined): Promise<unknown[]> {
    const joined = missing
      .map((key) => this.#flights.of(key))
      .map((flight) => (flight?.overtakings ? undefined : flight));
    const fresh = [...missing.filter((_, i) => joined[i] === undefined), ...due];
    if (missing.length > 0 && due.length > 0 && fresh.length === due.length) {
      // The call would be for a refresh alone, which nobody is to wait for.
      const loading = this.#loadMany(missing, [], fetch, options);
      void this.#loadMany([], due, fetch, options);
      return loading;
    }
    return timed(options, missing.length > 0, async (signal) => {
      const started = fresh.length > 0 ? this.#start(fresh, fetch, options, signal) : [];
      const own = started[0]?.results.catch((error) => due.length > 0 && this.#postpone(due, error));
      let next = 0;
      const flights = joined.map((flight) => flight ?? started[next++]);
      // The timeout has to outlive this caller's own load, even if one that it joined fails first.
      return join(flights, signal).finally(() => own);
    });
  }

  #start(keys: unknown[], fetch: Fetch, options: LoadOptions | undefined, signal: AbortSignal | undefined): Flight[] {
    const isTimed = signal !== undefined && options?.timeoutMillis !== Infinity;
    return this.#flights.start(keys, () => unlessAborted(signal, () => fetch(keys, signal)), isTimed, options);
  }

  /** After a failed refresh, the next one waits as long again. */
  #postpone(keys: readonly unknown[], error: unknown): void {
    for (const key of keys) this.#ages!.restart(key);
    this.#writer.store.events.reportNow(error);
  }
}

/** Runs `work` with a signal that aborts at the timeout, if the options have one. */
function timed<T>(
  options: LoadOptions | undefined,
  isAwaited: boolean,
  work: (signal?: AbortSignal) => Promise<T>,
): Promise<T> {
  if (options?.timeoutMillis === undefined) return work();
  const controller = new AbortController();
  const stopTimeout = abortAfter(controller, options.timeoutMillis, isAwaited);
  return work(controller.signal).finally(stopTimeout);
}

/** A loader may have a second parameter of its own, so it gets a second argument only if it has asked for a timeout. */
function call(loader: AnyLoader, keys: unknown, signal: AbortSignal | undefined): unknown {
  return Reflect.apply(loader, undefined, signal ? [keys, { signal }] : [keys]);
}

/** What the `flights` bring, unless `signal` aborts first. */
async function join(flights: readonly Flight[], signal: AbortSignal | undefined): Promise<unknown[]> {
  try {
    return await unlessAborted(signal, () =>
      Promise.all(flights.map(async ({ results, place }) => (await results)[place])),
    );
  } catch (error) {
    if (signal?.aborted) for (const flight of flights) flight.isOverdue ||= !flight.isTimed;
    throw error;
  }
}

function valuesIn(pairs: unknown, keys: readonly unknown[]): unknown[] {
  const notPairs = (given: unknown): TypeError =>
    new TypeError(
      `The loader of getAllOrLoad must give a Map or [key, value] pairs, but gave ${describeValue(given)}.`,
    );
  if (!isObject(pairs) || !(Symbol.iterator in pairs)) throw notPairs(pairs);
  const values = new ValueMap<unknown>();
  for (const pair of pairs as Iterable<unknown>) {
    if (!Array.isArray(pair)) throw notPairs(pair);
    values.set(pair[0], pair[1]);
  }
  return keys.map((key) => values.get(key));
}
