import { isObject, isPlainObject } from '@trl/extractors';

/**
 * Freezes the plain objects and arrays in `value`, and stops at anything else. Unlike immer's `freeze`, it goes on
 * through an object that is only frozen on top, needs no stack for a long chain, and leaves Maps and Sets as they are.
 */
export function deepFreeze(value: unknown): void {
  if (!isObject(value)) return;
  const pending = [value];
  // A cycle leads back to an object that is frozen by then, so only those that cannot be extended are remembered.
  let revisited: Set<object> | undefined;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const isArray = Array.isArray(next);
    if (!isArray && !isPlainObject(next)) continue;
    if (!Object.isExtensible(next)) {
      if (revisited?.has(next)) continue;
      (revisited ??= new Set()).add(next);
    }
    if (isArray) {
      for (const member of next as unknown[]) if (isObject(member)) pending.push(member);
    } else {
      for (const name in next) {
        const member = (next as Record<string, unknown>)[name];
        if (isObject(member) && Object.hasOwn(next, name)) pending.push(member);
      }
    }
    Object.freeze(next);
  }
}
