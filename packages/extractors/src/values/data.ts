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
 * those. Only such values can be copied faithfully and ordered fully, so only they can be keys of a cache or an index.
 */
export function copyData(value: unknown): unknown {
  return copy(value, 0, { objects: MAX_DATA_OBJECTS });
}

/** `value` as it is now: a copy if it is plain data, else the value itself. */
export function remember<T>(value: T): T {
  if (!isObject(value)) return value;
  const data = copyData(value);
  return data === NOT_DATA ? value : (data as T);
}

function copy(value: unknown, depth: number, budget: { objects: number }): unknown {
  if (!isObject(value)) return typeof value === 'function' || typeof value === 'symbol' ? NOT_DATA : value;
  if (isDate(value)) return new Date(value.getTime());
  if (depth >= MAX_DATA_DEPTH || --budget.objects < 0) return NOT_DATA;
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) return NOT_DATA;
  const members: unknown[] = isArray ? Array.from(value) : Object.values(value);
  for (let i = 0; i < members.length; i++) {
    members[i] = copy(members[i], depth + 1, budget);
    if (members[i] === NOT_DATA) return NOT_DATA;
  }
  return Object.freeze(isArray ? members : Object.fromEntries(Object.keys(value).map((name, i) => [name, members[i]])));
}
