import type { ValueExtractor } from '@trl/extractors';
import type { IndexRegistry } from '@trl/index';

/** Reads what `extractor` gives for the entry in a slot, from the forward index if there is one. */
export function slotReader(indexes: IndexRegistry, extractor: ValueExtractor): (slot: number) => unknown {
  const { entries } = indexes.table;
  const column = indexes.columnOf(extractor);
  if (!column) return (slot) => extractor.extractFromEntry(entries[slot]!);
  return (slot) => {
    const value = column[slot];
    // The column's objects are its own copies, and its symbol marks an entry that it lacks.
    return typeof value === 'object' || typeof value === 'symbol'
      ? value && extractor.extractFromEntry(entries[slot]!)
      : value;
  };
}
