import { ValueMap, describeValue, isPromise } from '@trl/extractors';
import { checkVerdict } from '../../writing/difference.js';
import { isUnchanged } from '../../writing/unchanged.js';
import { writerOf } from '../../writing/writer-of.js';
import type { Writer } from '../../writing/writer.js';
import { withSharedShape } from './row-shape.js';

/** @internal A cache, as a mirror of any source writes to it. */
export class MirrorTarget {
  readonly writer: Writer;
  readonly #same: (stored: unknown, fresh: unknown) => unknown;

  /** Refuses what is not a cache that can be kept complete. */
  constructor(cache: unknown, same: (stored: never, fresh: never) => unknown = isUnchanged) {
    this.writer = writerOf(cache);
    this.#same = same as (stored: unknown, fresh: unknown) => unknown;
    if (this.writer.lifetime.isLimited) {
      throw new TypeError(
        'A cache with a ttl, maxEntries or maxWeight cannot be a mirror, as it would not be complete.',
      );
    }
    this.writer.begin();
  }

  keys(): unknown[] {
    const { table } = this.writer.store;
    return table.live.gather(table.keys);
  }

  /** Whether the entry in `slot` can stand for `row`. One that will expire cannot. */
  holds(slot: number, row: unknown): boolean {
    const { store, lifetime } = this.writer;
    const stored = store.table.values[slot];
    // An object that the source hands out again may have been changed in place, and then the indexes must read it.
    if (lifetime.deadlineOf(slot) !== Infinity || (stored === row && !Object.isFrozen(row))) return false;
    return Boolean(checkVerdict(store.guard(() => this.#same(stored, row))));
  }

  /** What is stored for `row`. */
  valueFor(row: unknown): unknown {
    return this.writer.options.freeze ? withSharedShape(row) : row;
  }

  /**
   * Removes the `departures` and stores the `arrivals`, and leaves alone an entry that comes back as it was. With
   * `refusesTakenKeys`, an arrival may only take the key of a departure or a free one. Call it inside a transaction.
   */
  revise(departures: readonly unknown[], arrivals: readonly [unknown, unknown][], refusesTakenKeys: boolean): void {
    const { table } = this.writer.store;
    const vacated = new ValueMap<true>();
    for (const key of departures) vacated.set(key, true);
    const changed: [unknown, unknown][] = [];
    const arrived = new ValueMap<true>();
    for (const [key, row] of arrivals) {
      checkRow(key, row);
      const slot = table.slotOf(key);
      const isTaken = !vacated.delete(key) && (slot !== undefined || arrived.get(key));
      if (isTaken && refusesTakenKeys) throw repeatedKey(key);
      if (refusesTakenKeys) arrived.set(key, true);
      if (slot === undefined || !this.holds(slot, row)) changed.push([key, this.valueFor(row)]);
    }
    vacated.forEach((_, key) => this.writer.remove(key));
    this.writer.putAll(changed);
  }
}

/** Refuses what was surely not meant to be stored. */
export function checkRow(key: unknown, row: unknown): void {
  if (row !== undefined && !isPromise(row)) return;
  throw new TypeError(`The row for the key ${describeValue(key)} is ${row ? 'a promise' : 'undefined'}.`);
}

export function repeatedKey(key: unknown): Error {
  return new Error(`Two rows have the key ${describeValue(key)}. A mirror needs a key that is unique.`);
}
