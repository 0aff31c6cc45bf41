import { describeValue, isObject, isPlainObject, ownKey, type Entry } from '@trl/extractors';

/** Keys that the cache owns and their values, side by side. */
export interface Pairs {
  readonly keys: unknown[];
  readonly values: unknown[];
}

/** @internal Reads and checks all of `given`: `[key, value]` pairs, or `{ key, value }` entries such as a cache gives. */
export function readPairs(given: Iterable<unknown>, method: string): Pairs {
  if (!isObject(given) || !(Symbol.iterator in given)) throw notPairs(given, method);
  const keys: unknown[] = [];
  const values: unknown[] = [];
  for (const pair of given) {
    const isArray = Array.isArray(pair);
    if (!isArray && !isEntry(pair)) throw notPairs(pair, method);
    const key: unknown = isArray ? pair[0] : pair.key;
    keys.push(ownKey(key));
    values.push(checkValue(key, isArray ? pair[1] : pair.value));
  }
  return { keys, values };
}

/** The keys and values of `entries`, checked. */
export function pairsOf(entries: readonly Entry[]): Pairs {
  return {
    keys: entries.map(({ key }) => ownKey(key)),
    values: entries.map(({ key, value }) => checkValue(key, value)),
  };
}

/** Refuses the one value that cannot be stored. */
export function checkValue(key: unknown, value: unknown): unknown {
  if (value !== undefined) return value;
  throw new TypeError(`The value for the key ${describeValue(key)} is undefined. Store null, or remove the key.`);
}

/** A row that has other fields besides is no entry, and would lose them. */
function isEntry(given: unknown): given is Entry {
  return (
    isObject(given) && isPlainObject(given) && 'key' in given && 'value' in given && Object.keys(given).length === 2
  );
}

function notPairs(given: unknown, method: string): TypeError {
  return new TypeError(`${method} takes an iterable of [key, value] pairs, but got ${describeValue(given)}.`);
}
