import { isObject, isPlainObject } from '@trl/extractors';

/**
 * Freezes the plain objects and arrays in `value`, and stops at anything else. Unlike immer's `freeze`, it goes on
 * through an object that is only frozen on top, needs no stack for a long chain, and leaves Maps and Sets as they are.
 */
export function deepFreeze(value: unknown): void {
  if (!isObject(value)) return;
  const pending = [value];
  // A cycle leads back to an object that is frozen by then, so only frozen ones need to be remembered.
  let revisited: Set<object> | undefined;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const isArray = Array.isArray(next);
    if (!isArray && !isPlainObject(next)) continue;
    if (!Object.isFrozen(next)) Object.freeze(next);
    else if (revisited?.has(next)) continue;
    else (revisited ??= new Set()).add(next);
    for (const member of isArray ? (next as unknown[]) : Object.values(next))
      if (isObject(member)) pending.push(member);
  }
}
