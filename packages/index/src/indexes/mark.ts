import { compareValues, type Comparator } from '@trl/extractors';
import type { ValueRange } from '../value-range.js';

/** A point in the order by value and then by key: at an entry (0), or just before (-1) or after it (1). */
export interface Mark {
  readonly value: unknown;
  /** Undefined stands for all the entries that have the value. */
  readonly key: unknown;
  readonly side: -1 | 0 | 1;
}

export function markBefore(value: unknown, key?: unknown): Mark {
  return { value, key, side: -1 };
}

export function markAfter(value: unknown, key?: unknown): Mark {
  return { value, key, side: 1 };
}

export function startOf({ low }: ValueRange): Mark {
  return low.inclusive ? markBefore(low.value) : markAfter(low.value);
}

/** Undefined for a range that runs to the end of the order. */
export function endOf({ high }: ValueRange): Mark | undefined {
  return high.value === undefined ? undefined : high.inclusive ? markAfter(high.value) : markBefore(high.value);
}

export function compareMarks(a: Mark, b: Mark, compare: Comparator<unknown>): number {
  const order = compare(a.value, b.value);
  if (order !== 0) return order;
  if (a.key === undefined || b.key === undefined) {
    return (a.key === undefined ? a.side : 0) - (b.key === undefined ? b.side : 0);
  }
  return compareValues(a.key, b.key) || a.side - b.side;
}
