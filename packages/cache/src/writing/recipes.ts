import { describeValue, isMap, isObject, isPlainObject, isPromise, isSet } from '@trl/extractors';
import { Immer, enableMapSet, isDraft, isDraftable, type Draft } from 'immer';
import { checkFunction } from '../options.js';
import { withLocalCollections } from './local-collections.js';
import type { Revision } from './revision.js';

/** Changes a draft of a value. What it returns is ignored, and it cannot be asynchronous. */
export type Recipe<V, K = unknown> = (draft: Draft<V>, key: K) => unknown;

/** @internal */
export type AnyRecipe = (draft: never, key: never) => unknown;

/** A value with more members than this is taken to hold a Map or Set, since looking would cost more than the update. */
const MAX_SEARCHED = 1000;

/** Private, so that an application's own immer settings and ours do not meet. Freezing is the cache's choice. */
const immer = new Immer({ autoFreeze: false });
let draftsCollections = false;

/** @internal Gives the value that `recipe` makes of an entry. */
export function revisionBy(recipe: AnyRecipe): Revision {
  checkFunction(recipe, 'A recipe');
  return ({ key, value }) => applyRecipe(value, key, recipe);
}

/** @internal The value that `recipe` makes of `stored`. */
export function applyRecipe(stored: unknown, key: unknown, recipe: AnyRecipe): unknown {
  const value = withLocalCollections(stored);
  if (!isDraftable(value)) {
    throw new TypeError(
      `Cannot update the key ${describeValue(key)}: ${describeValue(value)} has no draft, ` +
        'as plain objects, arrays, Maps and Sets do. Use put.',
    );
  }
  // The switch is global, and so changes the application's immer too. It is thrown only for a value that needs it.
  if (!draftsCollections && mayHoldCollection(value as object)) {
    enableMapSet();
    draftsCollections = true;
  }
  const revised = immer.produce(value, (draft: unknown) => {
    const result = recipe(draft as never, key as never);
    if (!isPromise(result)) return;
    // The rest of the recipe will fail on its revoked draft, and this error says why.
    result.catch(() => undefined);
    throw new TypeError('A recipe cannot be asynchronous. Await what it needs first, then update.');
  });
  if (revised === value) return stored;
  if (!holdsDraft(revised, value)) return revised;
  throw new TypeError(
    `Cannot update the key ${describeValue(key)}: the recipe left a part of its draft inside an instance or a ` +
      'frozen object, where it stops working. Hand over a copy, such as current(draft.part) from immer, or use put.',
  );
}

function mayHoldCollection(value: object): boolean {
  const found = [value];
  let searched = 0;
  for (const next of found) {
    if (next instanceof Map || next instanceof Set) return true;
    const members: unknown[] = Array.isArray(next) ? next : Object.values(next);
    if ((searched += members.length) > MAX_SEARCHED) return true;
    for (const member of members) if (isDraftable(member)) found.push(member as object);
  }
  return false;
}

/** Whether a draft is left in what `revised` does not share with `original`. immer only finishes those in plain data. */
function holdsDraft(revised: unknown, original: unknown): boolean {
  const pending = [revised, original];
  const visited = new Set<object>();
  while (pending.length > 0) {
    const old = pending.pop() as Record<string, unknown> | undefined;
    const next = pending.pop() as Record<string, unknown>;
    if (isSpentDraft(next)) return true;
    if (visited.has(next) || ArrayBuffer.isView(next)) continue;
    visited.add(next);
    const visit = (member: unknown, was: unknown): unknown =>
      isObject(member) && member !== was && pending.push(member, was);
    if (Array.isArray(next)) {
      const moved = Array.isArray(old) && old.length !== next.length ? new Set<unknown>(old) : undefined;
      for (let i = 0; i < next.length; i++) if (!moved?.has(next[i])) visit(next[i], old?.[i]);
    } else if (isMap(next)) {
      const had = isMap(old) ? old : undefined;
      next.forEach((member, key) => {
        if (!had?.has(key)) visit(key, undefined);
        visit(member, had?.get(key));
      });
    } else if (isSet(next)) {
      next.forEach((member) => (isSet(old) && old.has(member) ? undefined : visit(member, undefined)));
    } else if (isPlainObject(next)) {
      for (const name in next) visit(next[name], old?.[name]);
    } else {
      for (const name of Reflect.ownKeys(next)) visit(Object.getOwnPropertyDescriptor(next, name)?.value, undefined);
    }
  }
  return false;
}

function isSpentDraft(value: object): boolean {
  try {
    return isDraft(value);
  } catch {
    // Only a revoked proxy cannot be asked.
    return true;
  }
}
