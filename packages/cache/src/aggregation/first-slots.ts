import type { ValueExtractor } from '@trl/extractors';
import { leastOf } from '@trl/index';
import type { Rows } from './fold.js';

/** Visiting the values of an index is quicker than reading its column when each has at least so many slots. */
const SLOTS_FOR_A_VALUE = 16;

/** The first slot of each value that `extractor` reads from the rows, ascending, if an index tells that quickly. */
export function firstSlotsOf(rows: Rows, extractor: ValueExtractor): Int32Array | undefined {
  const index = rows.indexOfAll(extractor);
  if (!index || index.inverse.distinctCount * SLOTS_FOR_A_VALUE > rows.size) return undefined;
  const firsts = new Int32Array(index.inverse.distinctCount);
  let count = 0;
  // A posting that is a list ascends.
  index.inverse.forEach((slots) => (firsts[count++] = Array.isArray(slots) ? (slots[0] as number) : leastOf(slots)));
  return firsts.sort();
}
