import type { StoredEntry } from '../lifetime/lifetime.js';
import { differenceOf, type ReplaceCounts, type Sameness } from './difference.js';
import { pairsOf, type Pairs } from './pairs.js';
import type { Steps } from './steps.js';
import { asOneWrite } from './transactions.js';

/** Makes `pairs` the whole content, and in that order of use. Only those that differ are written. */
export function replaceContent(steps: Steps, pairs: Pairs, deadline: number, same: Sameness): ReplaceCounts {
  const { store } = steps;
  const { table } = store;
  const { keys, values } = pairs;
  const { written, kept, unwanted, counts } = store.guard(() => differenceOf(table, pairs, same));
  const weights = written.map((i) => steps.admit(keys[i], values[i]));
  replacing(steps, unwanted, written.length, () => {
    for (let i = 0, next = 0; i < keys.length; i++) {
      const slot = kept[i];
      if (slot !== undefined) {
        steps.renew(slot, keys[i], deadline);
        // An object is equal to itself even if it was changed in place, and then the indexes must read it again.
        if (values[i] === table.values[slot] && !Object.isFrozen(values[i])) store.refresh(slot);
      } else if (written[next] === i) {
        steps.set(table.slotOf(keys[i]), keys[i], values[i], weights[next++], deadline);
      }
    }
    steps.lifetime.evictExcess();
  });
  return counts;
}

/** Makes `entries` the whole content, and in that order of use. Those that have expired are left out. */
export function restoreContent(steps: Steps, entries: readonly StoredEntry[]): void {
  const { table } = steps.store;
  const now = steps.options.clock();
  const alive = entries.filter(({ expiresAt }) => expiresAt > now);
  const pairs = pairsOf(alive);
  const weights = steps.admitAll(pairs);
  const unwanted = table.live.andNot(table.slotsOf(pairs.keys)).toArray();
  replacing(steps, unwanted, alive.length, () => steps.putAll(pairs, weights, (i) => alive[i].expiresAt));
}

/** Removes `unwanted`, and then has `write` store `count` entries, all as one write. */
function replacing(steps: Steps, unwanted: readonly number[], count: number, write: () => void): void {
  asOneWrite(steps.store, () => {
    steps.notices.wroteMatching(undefined);
    steps.store.inBulk(unwanted.length + count, () => {
      steps.removeAll(unwanted);
      write();
    });
  });
}
