import { checkFlag, describeValue } from '@trl/extractors';

/** The options of a `Cache`. */
export interface CacheOptions {
  /** Whether a write deep-freezes the plain objects and arrays in its value. Defaults to true. */
  readonly freeze?: boolean;
  /** How many milliseconds an entry lives after each `put`. By default, entries do not expire. */
  readonly ttl?: number;
  /** Past this many entries, the least recently used are evicted. */
  readonly maxEntries?: number;
  /** Gives the time in milliseconds, for expiry. Defaults to `Date.now`. */
  readonly clock?: () => number;
  /** Gets what listeners and views throw. Defaults to `console.error`. */
  readonly onError?: (error: unknown) => void;
}

/** The options of one write. */
export interface PutOptions {
  /** How many milliseconds this entry lives, in place of the cache's `ttl`. `Infinity` is for ever. */
  readonly ttl?: number;
}

/** @internal The options with their defaults filled in. */
export function checkOptions(options: CacheOptions): Required<CacheOptions> {
  checkIsObject(options);
  const { freeze = true, maxEntries = Infinity, clock = () => Date.now() } = options;
  const { onError = (error: unknown) => console.error(error) } = options;
  checkFlag(freeze, 'freeze');
  if (maxEntries !== Infinity && !(Number.isInteger(maxEntries) && maxEntries > 0)) {
    throw new RangeError(`maxEntries must be a positive integer, but got ${describeValue(maxEntries)}.`);
  }
  checkFunction(clock, 'clock');
  checkFunction(onError, 'onError');
  return { freeze, ttl: ttlOf(options, Infinity), maxEntries, clock: () => checkTime(clock()), onError };
}

function checkTime(time: unknown): number {
  if (Number.isFinite(time)) return time as number;
  throw new TypeError(`clock must give a number of milliseconds, but gave ${describeValue(time)}.`);
}

/** @internal The `ttl` that `options` give, or else `fallback`. */
export function ttlOf(options: PutOptions | undefined, fallback: number): number {
  if (options === undefined) return fallback;
  checkIsObject(options);
  const { ttl = fallback } = options;
  if (typeof ttl === 'number' && ttl > 0) return ttl;
  throw new RangeError(`ttl must be a positive number of milliseconds, but got ${describeValue(ttl)}.`);
}

/** @internal Refuses an argument that is not a function. */
export function checkFunction(value: unknown, name: string): void {
  if (typeof value !== 'function') throw new TypeError(`${name} must be a function, but got ${describeValue(value)}.`);
}

/** @internal Refuses options that are not an object. */
export function checkIsObject(options: unknown): void {
  if (typeof options === 'object' && options !== null) return;
  throw new TypeError(`Options must be an object, but got ${describeValue(options)}.`);
}
