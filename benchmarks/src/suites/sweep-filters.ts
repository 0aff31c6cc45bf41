// Every kind of filter, for the sweep. Each is built from values of the field that it is tried on.
import type { SweepRow } from '../data/sweep-rows.js';
import { Filters, type Filter } from '../product.js';

/** Values of a field, from near its least to near its greatest. */
export interface Sample<Value = unknown> {
  lowest: Value;
  low: Value;
  middle: Value;
  high: Value;
  highest: Value;
}

/** Filters by name. */
export type Kinds<Value = unknown> = Record<string, (path: string, sample: Sample<Value>) => Filter<SweepRow>>;

export const comparisons: Kinds = {
  equal: (x, { middle }) => Filters.equal(x, middle),
  notEqual: (x, { middle }) => Filters.notEqual(x, middle),
  in: (x, { lowest, low, middle, high, highest }) => Filters.in(x, [lowest, low, middle, high, highest]),
  isNull: (x) => Filters.isNull(x),
  isNotNull: (x) => Filters.isNotNull(x),
  greater: (x, { low }) => Filters.greater(x, low),
  greaterEqual: (x, { highest }) => Filters.greaterEqual(x, highest),
  less: (x, { low }) => Filters.less(x, low),
  lessEqual: (x, { highest }) => Filters.lessEqual(x, highest),
  between: (x, { low, high }) => Filters.between(x, low, high),
  not: (x, { low, high }) => Filters.not(Filters.between(x, low, high)),
  all: (x, { middle, high }) => Filters.all(Filters.greater(x, middle), Filters.notEqual(x, high)),
  any: (x, { low, high }) => Filters.any(Filters.less(x, low), Filters.greater(x, high)),
  xor: (x, { low, middle }) => Filters.xor(Filters.greater(x, low), Filters.greater(x, middle)),
};

/** Three characters from inside a text, as plain text in a pattern or a regular expression. */
const inside = (text: string) => text.replace(/[^\p{L} ]/gu, '').slice(1, 4);

export const texts: Kinds<string> = {
  'like-prefix': (x, { middle }) => Filters.like(x, `${middle.slice(0, 3)}%`),
  'like-suffix': (x, { middle }) => Filters.like(x, `%${middle.slice(-3)}`),
  'like-inside': (x, { middle }) => Filters.like(x, `%${inside(middle)}%`),
  'like-letter': (x, { middle }) => Filters.like(x, `%${middle[1]}%`),
  ilike: (x, { middle }) => Filters.like(x, `%${inside(middle).toUpperCase()}%`, undefined, true),
  regex: (x, { middle }) => Filters.regex(x, new RegExp(inside(middle))),
  startsWith: (x, { middle }) => Filters.startsWith(x, middle.slice(0, 2)),
  'startsWith-any-case': (x, { middle }) => Filters.startsWith(x, middle.slice(0, 2).toLowerCase(), true),
  search: (x, { middle }) => Filters.search(x, inside(middle)),
  'search-letter': (x, { middle }) => Filters.search(x, middle[1]),
};

export const collections: Kinds = {
  contains: (x, { middle }) => Filters.contains(x, middle),
  containsAll: (x, { low, high }) => Filters.containsAll(x, [low, high]),
  containsAny: (x, { low, middle, high }) => Filters.containsAny(x, [low, middle, high]),
};

/** The path is that of a field of a line. */
export const lines: Kinds = {
  'some-equal': (x, { middle }) => Filters.some('lines' as string, Filters.equal(x, middle)),
  'some-greater': (x, { low }) => Filters.some('lines' as string, Filters.greater(x, low)),
  every: (x, { low }) => Filters.every('lines' as string, Filters.greater(x, low)),
};
