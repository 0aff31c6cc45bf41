import { copyData } from './data.js';

/**
 * An immutable value that is equal to, ordered as and hashed like `value`, whatever later happens to `value`; or
 * `NOT_DATA` if there is none. It is for comparing only, and is never to be shown to a user.
 */
export function standIn(value: unknown): unknown {
  return copyData(value);
}
