import { compareValues, type Comparator } from '@trl/extractors';
import { Prefix } from '../columns/prefix.js';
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
  const finer = finenessOf(a) - finenessOf(b);
  // The mark that stands for more entries lies on one side of them all.
  if (finer !== 0) return finer < 0 ? a.side : -b.side;
  return (a.key === undefined ? 0 : compareValues(a.key, b.key)) || a.side - b.side;
}

function finenessOf({ value, key }: Mark): number {
  return value instanceof Prefix ? -1 / (1 + value.parts.length) : key === undefined ? 0 : 1;
}
