import { describeValue } from './values/describe.js';

/** Refuses an option that is not a boolean. */
export function checkFlag(flag: unknown, name: string): asserts flag is boolean {
  if (typeof flag !== 'boolean') throw new TypeError(`${name} must be true or false, but got ${describeValue(flag)}.`);
}
