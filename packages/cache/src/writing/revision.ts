import type { Condition, Entry } from '@trl/extractors';
import type { Steps } from './steps.js';
import { asOneWrite } from './transactions.js';

/** @internal Gives an entry's new value, and leaves the old one as it is. */
export type Revision = (entry: Entry) => unknown;

/** Revises all the entries in `slots`, which `filter` may have selected, or none. Returns the new values. */
export function reviseSlots(steps: Steps, slots: readonly number[], revision: Revision, filter?: Condition): unknown[] {
  const { store } = steps;
  const entries = slots.map((slot) => store.table.entries[slot]!);
  const values: unknown[] = [];
  let weights: number[];
  try {
    store.guard(() => entries.forEach((entry) => values.push(revision(entry))));
    weights = entries.map(({ key, value }, i) => steps.admit(key, values[i], value));
  } catch (error) {
    // A Date or an instance has no draft, so a recipe may have changed the stored one by now.
    for (const slot of slots.slice(0, values.length + 1)) store.refresh(slot);
    store.conclude();
    throw error;
  }
  asOneWrite(store, () => {
    if (filter) steps.notices.wroteMatching(filter);
    store.inBulk(slots.length, () => {
      entries.forEach(({ key }, i) => steps.set(slots[i], key, values[i], weights[i]));
      steps.lifetime.evictExcess();
    });
  });
  return values;
}
