import { checkFlag, describeValue, isPlainObject } from '@trl/extractors';

/** The options of a `Cache`. */
export interface CacheOptions<K = unknown, V = unknown> {
  /** Whether a write deep-freezes the plain objects and arrays in its value. Defaults to true. */
  readonly freeze?: boolean;
  /** How many milliseconds an entry lives after each `put`. By default, entries do not expire. */
  readonly ttl?: number;
  /** Past this many entries, the least recently used are evicted. */
  readonly maxEntries?: number;
  /** Past this sum of what `weigh` gives, the least recently used entries are evicted. */
  readonly maxWeight?: number;
  /** How much an entry counts towards `maxWeight`, such as its bytes. It is called at each write of the entry. */
  weigh?(this: void, value: V, key: K): number;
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

/** The options of `replaceAll`. */
export interface ReplaceOptions<V = unknown> extends PutOptions {
  /** Whether a row is unchanged, in place of comparing all of it. */
  readonly same?: (stored: V, fresh: V) => boolean;
}

/** @internal The options with their defaults filled in. */
export interface Settings extends Required<Omit<CacheOptions, 'weigh'>> {
  readonly weigh: CacheOptions['weigh'];
}

const NAMES = ['freeze', 'ttl', 'maxEntries', 'maxWeight', 'weigh', 'clock', 'onError'];

/** What to use for the options of other caches, by their names in lower case. */
const COUNTERPARTS = new Map(
  Object.entries({
    maxEntries: ['max', 'maxkeys', 'maxitems', 'capacity', 'limit', 'size'],
    'maxWeight, or maxEntries for a count': ['maxsize'],
    weigh: ['sizecalculation', 'length', 'weigher'],
    'ttl, in milliseconds': ['maxage', 'stdttl', 'timetolive', 'expiry'],
    'getOrLoad with refreshAfter': ['allowstale', 'stale'],
    getOrLoad: ['fetchmethod', 'loader'],
    addListener: ['dispose', 'disposeafter', 'oneviction'],
  }).flatMap(([ours, theirs]) => theirs.map((name) => [name, ours])),
);

/** @internal Refuses bad options, and fills in the defaults. */
export function checkOptions(options: CacheOptions): Settings {
  checkIsObject(options);
  const { freeze = true, maxEntries = Infinity, maxWeight = Infinity, weigh, clock } = options;
  const { onError = (error: unknown) => console.error(error) } = options;
  checkFlag(freeze, 'freeze');
  if (maxEntries !== Infinity && !(Number.isInteger(maxEntries) && maxEntries > 0)) {
    throw new RangeError(`maxEntries must be a positive integer, but got ${describeValue(maxEntries)}.`);
  }
  if (!(typeof maxWeight === 'number' && maxWeight > 0)) {
    throw new RangeError(`maxWeight must be a positive number, but got ${describeValue(maxWeight)}.`);
  }
  if (weigh !== undefined || maxWeight !== Infinity) checkFunction(weigh, 'weigh, which maxWeight needs,');
  if (clock !== undefined) checkFunction(clock, 'clock');
  checkFunction(onError, 'onError');
  const now = clock ? () => checkTime(clock()) : () => Date.now();
  return { freeze, ttl: ttlOf(options, Infinity), maxEntries, maxWeight, weigh, clock: now, onError };
}

/** @internal What is wrong with `options` but is only reported, since the first release let it pass. */
export function ignoredOptions(options: CacheOptions): TypeError[] {
  if (Symbol.iterator in options) {
    return [new TypeError('new Cache takes options, and has ignored the entries that it was given. Use putAll.')];
  }
  const given = isPlainObject(options) ? Object.keys(options).filter((name) => options[name] !== undefined) : [];
  return given
    .filter((name) => !NAMES.includes(name))
    .map((name) => {
      const lower = name.toLowerCase();
      const ours = NAMES.find((known) => known.toLowerCase() === lower) ?? COUNTERPARTS.get(lower);
      const advice = ours ? `Use ${ours}.` : `Its options are ${NAMES.join(', ')}.`;
      return new TypeError(`A Cache has no option ${describeValue(name)}, and ignores it. ${advice}`);
    });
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
  checkMillis(ttl, 'ttl');
  return ttl;
}

/** @internal Refuses a length of time that is not a positive number. `Infinity` is one. */
export function checkMillis(millis: unknown, name: string): void {
  if (typeof millis === 'number' && millis > 0) return;
  throw new RangeError(`${name} must be a positive number of milliseconds, but got ${describeValue(millis)}.`);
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
