export { ConditionalIndex } from './conditional-index.js';
export { NO_VALUE } from './columns/form.js';
export type { IndexOptions } from './index-options.js';
export type { KeySet, ReadonlyKeySet } from './key-set.js';
export type { IndexMap, MapIndex } from './map-index.js';
export { SimpleMapIndex } from './simple-map-index.js';

/** @internal */
export { Codes } from './columns/codes.js';
/** @internal */
export { Column } from './columns/column.js';
/** @internal */
export { Doubles } from './columns/doubles.js';
/** @internal */
export { TupleColumn } from './columns/tuple-column.js';
/** @internal */
export { Section } from './indexes/section.js';
/** @internal */
export { indexedExtractor } from './index-options.js';
/** @internal */
export { IndexRegistry, findIndex } from './index-registry.js';
/** @internal */
export { holds, slotsEqualTo, slotsHolding, slotsWhere, slotsWithin } from './indexes/lookups.js';
/** @internal */
export type { SortedSlots } from './indexes/sorted-slots.js';
/** @internal */
export type { Stretch } from './slots/stretch.js';
/** @internal */
export type { SlotIndex } from './indexes/slot-index.js';
/** @internal */
export { Candidates } from './key-set.js';
/** @internal */
export { Bitset, lowestBit } from './slots/bitset.js';
/** @internal */
export { SlotTable } from './slots/slot-table.js';
/** @internal */
export {
  LONGEST_SPAN,
  NO_SLOTS,
  ascending,
  difference,
  disjointUnion,
  forEachSpan,
  inMemoryOrder,
  intersection,
  leastOf,
  sifted,
  siftedRange,
  sizeOf,
  toList,
  union,
  type RangeSieve,
  type Sieve,
  type Slots,
} from './slots/slots.js';
/** @internal */
export { foldCase } from './text/case-folding.js';
/** @internal */
export { FoldedText } from './text/folded-text.js';
/** @internal */
export { cluesTo, type Clues } from './text/grams.js';
/** @internal */
export type { TextCandidates, TextIndex } from './text/text-index.js';
/** @internal */
export { Bound, ValueRange } from './value-range.js';
