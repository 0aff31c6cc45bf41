import { describeValue } from '@trl/extractors';
import { Immer, enableMapSet, isDraftable, type Draft } from 'immer';
import { checkFunction } from '../options.js';
import type { Writer } from './writer.js';

/** Changes a draft of a value. What it returns is ignored, and it cannot be asynchronous. */
export type Recipe<V, K = unknown> = (draft: Draft<V>, key: K) => unknown;

/** @internal */
export type AnyRecipe = (draft: never, key: never) => unknown;

/** Private, so that an application's own immer settings and ours do not meet. Freezing is the cache's choice. */
const immer = new Immer({ autoFreeze: false });

/** @internal The value that `recipe` makes of `value`. */
export function applyRecipe(value: unknown, key: unknown, recipe: AnyRecipe): unknown {
  if (!isDraftable(value)) {
    throw new TypeError(
      `Cannot update the key ${describeValue(key)}: ${describeValue(value)} has no draft, ` +
        'as plain objects, arrays, Maps and Sets do. Use put.',
    );
  }
  enableMapSet();
  return immer.produce(value, (draft: unknown) => {
    const result = recipe(draft as never, key as never);
    if (!(result instanceof Promise)) return;
    // The rest of the recipe will fail on its revoked draft, and this error says why.
    result.catch(() => undefined);
    throw new TypeError('A recipe cannot be asynchronous. Await what it needs first, then update.');
  });
}

/** @internal Applies `recipe` to the entries in `slots`, all or none. Returns the new values. */
export function updateSlots(writer: Writer, slots: readonly number[], recipe: AnyRecipe): unknown[] {
  checkFunction(recipe, 'A recipe');
  const { store } = writer;
  const values: unknown[] = [];
  try {
    store.guard(() => {
      for (const slot of slots) {
        const { key, value } = store.table.entries[slot]!;
        values.push(applyRecipe(value, key, recipe));
      }
    });
  } catch (error) {
    // A Date or an instance has no draft, so the recipe may have changed the stored one before it threw.
    for (const slot of slots.slice(0, values.length + 1)) store.refresh(slot);
    writer.events.deliver();
    throw error;
  }
  writer.revise(slots, values);
  return values;
}
