import { MAX_DATA_DEPTH, NOT_DATA, copyData } from './data.js';
import { describeValue } from './describe.js';

/** The key as a cache keeps it: a copy, so that the caller cannot change it. Refuses what cannot be a key. */
export function ownKey<K>(key: K): K {
  if (typeof key === 'number' || typeof key === 'string') return key;
  const copy = key == null ? NOT_DATA : copyData(key);
  if (copy !== NOT_DATA) return copy as K;
  throw new TypeError(
    `Cannot use ${describeValue(key)} as a key. A key is a boolean, number, bigint, string or Date, ` +
      `or an array or plain object of those and nulls, at most ${MAX_DATA_DEPTH} deep.`,
  );
}
