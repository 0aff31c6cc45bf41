import { canonical } from './canonical.js';
import { FineInstant } from './instances/fine-instant.js';
import { Label } from './instances/label.js';
import { LongDecimal } from './instances/long-decimal.js';
import { isObject, isPlainObject } from './kind.js';
import { isDate } from './realms.js';

/** How deep plain data may nest. */
export const MAX_DATA_DEPTH = 100;

/** How many arrays and objects one piece of plain data may hold. */
export const MAX_DATA_OBJECTS = 100_000;

/** What `copyData` gives for a value that is not plain data. */
export const NOT_DATA = Symbol('not data');

/**
 * A frozen copy of plain data: nulls, booleans, numbers, bigints, strings, Dates, and arrays and plain objects of
 * those. Only such values can be copied faithfully and ordered fully, so only they can be keys of a cache.
 */
export function copyData(value: unknown): unknown {
  return copy(value, 0, { objects: MAX_DATA_OBJECTS, takesInstances: false });
}

/** `value` as it is now: a copy if it is plain data, else the value itself. */
export function remember<T>(value: T): T {
  if (!isObject(value)) return value;
  const data = copyData(value);
  return data === NOT_DATA ? value : (data as T);
}

/**
 * An immutable value that is equal to, ordered as and hashed like `value`, whatever later happens to `value`; or
 * `NOT_DATA`. It is `copyData`, with each decimal, instant, calendar date and identifier in its canonical form. Stand-ins
 * are totally ordered, tie just when they are equal, and never equal a value that has none. That is why a class with any
 * other order of its own has none: its `compare` may throw, or contradict itself. A user is never to see a stand-in.
 */
export function standIn(value: unknown): unknown {
  return copy(value, 0, { objects: MAX_DATA_OBJECTS, takesInstances: true });
}

/** What to compare in place of `value`: its stand-in if it has one, else the value itself. */
export function pinned(value: unknown): unknown {
  if (!isObject(value)) return value;
  const data = standIn(value);
  return data === NOT_DATA ? value : data;
}

function copy(value: unknown, depth: number, job: { objects: number; readonly takesInstances: boolean }): unknown {
  if (!isObject(value)) return typeof value === 'function' || typeof value === 'symbol' ? NOT_DATA : value;
  if (isDate(value)) return new Date(value.getTime());
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) return job.takesInstances ? standInForInstance(value) : NOT_DATA;
  if (depth >= MAX_DATA_DEPTH || --job.objects < 0) return NOT_DATA;
  const members: unknown[] = isArray ? Array.from(value) : Object.values(value);
  for (let i = 0; i < members.length; i++) {
    members[i] = copy(members[i], depth + 1, job);
    if (members[i] === NOT_DATA) return NOT_DATA;
  }
  return Object.freeze(isArray ? members : Object.fromEntries(Object.keys(value).map((name, i) => [name, members[i]])));
}

function standInForInstance(instance: object): unknown {
  const value = canonical(instance);
  if (!isObject(value) || value instanceof LongDecimal || value instanceof FineInstant || value instanceof Label)
    return value;
  return isDate(value) ? new Date(value.getTime()) : NOT_DATA;
}
