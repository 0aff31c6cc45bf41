import type { Entry, SortCriterion, ValueExtractor } from '@trl/extractors';
import type { Column } from '@trl/index';

/** Reads something that sorts as the stored value does. A comparator may go by identity, and so needs that itself. */
export function sortReader(
  entries: readonly (Entry | undefined)[],
  { extractor, comparator }: SortCriterion,
  column: Column | undefined,
): (slot: number) => unknown {
  return column && !comparator ? (slot) => column.valueAt(slot) : slotReader(entries, extractor, column);
}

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
