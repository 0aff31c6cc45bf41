import { isObject, isPlainObject, type Fields } from '../kind.js';
import type { Conventions } from './conventions.js';
import { attempt } from './methods.js';

/** What `toJSON` shows of an instance, which may be more than its fields do. Null if it shows nothing. */
export function jsonOf(value: object, { toJSON }: Conventions): unknown {
  const json = toJSON && attempt(toJSON, value);
  const isEmpty = json === value || (isObject(json) && isPlainObject(json) && Object.keys(json).length === 0);
  return isEmpty ? null : (json ?? null);
}

/** Whether `value` is an instance that shows no state, and so equals only itself. */
export function isOpaque(value: object, json: unknown): boolean {
  return json === null && !isPlainObject(value) && Object.keys(value).length === 0;
}

/**
 * What the instances that a class's own `equals` or order calls equal have in common, so that they can be hashed. That
 * is their `hashCode`, or the letters and digits of the one string that they wrap. Null where nothing is known.
 */
export function gistOf(value: object, conventions: Conventions): unknown {
  if (conventions.hashCode) {
    const code = attempt(conventions.hashCode, value);
    return isObject(code) ? null : (code ?? null);
  }
  if (conventions.compare) return null;
  const fields = Object.values(value as Fields);
  const state = fields.length === 0 ? jsonOf(value, conventions) : fields.length === 1 ? fields[0] : null;
  if (typeof state !== 'string') return null;
  return state
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** What the class of two instances of one family says of their equality, or undefined if it says nothing. */
export function ownVerdict(a: object, b: object, conventions: Conventions, theirs: Conventions): boolean | undefined {
  const { equals, compare } = conventions;
  const verdict = equals && attempt(equals, a, b);
  if (verdict === false) return false;
  if (verdict === true) return theirs === conventions || (!!theirs.equals && attempt(theirs.equals, b, a) === true);
  if (theirs.equals && !equals) return ownVerdict(b, a, theirs, conventions);
  const order = compare?.(a, b);
  return order === undefined ? undefined : order === 0;
}
