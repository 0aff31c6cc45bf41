import { isObjectPrototype, isPromise, tagOf } from '../realms.js';

/** A method of a user's class. */
export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The object in the chain from `start` that defines `name`. What every object inherits does not count. */
export function ownerOf(start: object, name: string): object | undefined {
  let owner: object | null = start;
  while (owner !== null && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as object | null;
  return owner === null || isObjectPrototype(owner) ? undefined : owner;
}

/** The first of `names` that is a synchronous method of `start`. No getter is run to find out. */
export function methodOf(start: object, ...names: string[]): Method | undefined {
  for (const name of names) {
    const owner = ownerOf(start, name);
    const member: unknown = owner && Object.getOwnPropertyDescriptor(owner, name)!.value;
    if (typeof member === 'function' && tagOf(member) === 'Function') return member as Method;
  }
  return undefined;
}

/** What `method` returns, or undefined if it fails: a method may only share its name with a convention. */
export function attempt(method: Method, target: unknown, ...args: unknown[]): unknown {
  try {
    const result = method.apply(target, args);
    if (!isPromise(result)) return result;
    result.catch(() => {});
  } catch {
    // The caller goes on as if there were no such method.
  }
  return undefined;
}
