import type { Entry, ValueExtractor } from '@trl/extractors';
import type { Column } from '@trl/index';

/** Reads what `extractor` gives for the entry in a slot, from its `column` where that has the stored value. */
export function slotReader(
  entries: readonly (Entry | undefined)[],
  extractor: ValueExtractor,
  column: Column | undefined,
): (slot: number) => unknown {
  if (!column) return (slot) => extractor.extractFromEntry(entries[slot]!);
  return (slot) => {
    const value = column.verbatimAt(slot);
    return value === undefined ? extractor.extractFromEntry(entries[slot]!) : value;
  };
}
