import { describeValue } from '@trl/extractors';
import { NO_VALUE, sizeOf, slotsEqualTo, toList, type SimpleMapIndex } from '@trl/index';
import type { SlotChange } from '../store/change.js';
import type { Store } from '../store/store.js';

/** Two entries would have had one value in a unique index. Nothing has changed. */
export class UniqueViolationError extends Error {
  override readonly name = 'UniqueViolationError';
  /** The name of the index, as `stats()` gives it. */
  readonly index: string;
  /** The value that the two share. */
  readonly value: unknown;
  /** The key of the other entry, and then that of the one that was written. */
  readonly keys: readonly [unknown, unknown];

  /** @internal */
  constructor(index: string, value: unknown, keys: readonly [unknown, unknown]) {
    super(
      `The index on ${index} is unique, but the keys ${describeValue(keys[0])} and ${describeValue(keys[1])} ` +
        `both have ${describeValue(value)}.`,
    );
    this.index = index;
    this.value = value;
    this.keys = keys;
  }
}

/** Whether a write to `store` can be refused at its commit. */
export function hasUniqueIndex({ indexes: { all } }: Store): boolean {
  for (let i = 0; i < all.length; i++) if (all[i].unique) return true;
  return false;
}

/** Throws if an entry that `changes` left behind shares its value in a unique index. */
export function checkChanges(store: Store, changes: readonly SlotChange[]): void {
  for (const index of store.indexes.all) {
    if (!index.unique) continue;
    for (let i = changes.length - 1; i >= 0; i--)
      if (store.table.live.has(changes[i].slot)) check(index, changes[i].slot);
  }
}

/** Throws if any two entries share a value in `index`. */
export function checkIndex(store: Store, index: SimpleMapIndex): void {
  for (const slot of store.table.live.toArray().reverse()) check(index, slot);
}

function check(index: SimpleMapIndex, slot: number): void {
  const { data, extractor } = index;
  const value = data.valueAt(slot);
  if (value == null || value === NO_VALUE) return;
  if (extractor.givesTuple && (value as unknown[]).some((part) => part == null)) return;
  const holders = slotsEqualTo(data, value);
  if (sizeOf(holders) < 2) return;
  const { keys, entries } = data.table;
  const other = toList(holders).find((holder) => holder !== slot)!;
  throw new UniqueViolationError(index.name, extractor.extractFromEntry(entries[slot]!), [keys[other], keys[slot]]);
}
