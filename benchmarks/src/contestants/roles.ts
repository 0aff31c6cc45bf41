// What a contestant's module offers, for each kind of contest that it enters.
import type { City } from '../data/cities.js';
import type { FlatCity } from '../data/flat-cities.js';
import type { NorthOutside, Range, ThreeConditions, TwoConditions } from '../data/operands.js';
import type { Ways } from '../measure/timer.js';

/** What the databases are loaded with: all of one kind or all of the other. */
export type AnyCity = City | FlatCity;

/** A total for each group. */
export type Groups = Iterable<readonly [unknown, unknown]>;

/** Rows come back in the contestant's own form, and are converted off the clock. */
export interface RowReader<Row = unknown> {
  read(row: Row): Pick<City, 'cityId' | 'population'>;
}

/** From `loadIndexed(rows)`: the cities, indexed by country, feature code, population and name. */
export interface IndexedStore<Row = unknown> extends RowReader<Row> {
  country: (code: string) => Row[];
  populationBetween: (range: Range) => Row[];
  nameStartsWith: (prefix: string) => Row[];
  threeConditions: Ways<ThreeConditions, Row[]>;
  top20: Ways<string, Row[]>;
  /** Stores `city` in place of the row with its id, from which it differs only in population. */
  replace?: (city: AnyCity) => unknown;
  /** The size of indexes that are kept outside the JavaScript heap. */
  nativeIndexBytes?: () => number;
}

/** From `loadUnindexed(rows)`: the cities with no index. */
export interface UnindexedStore<Row = unknown> extends RowReader<Row> {
  twoConditions: Ways<TwoConditions, Row[]>;
  /** Only for flat rows. */
  northOutside?: Ways<NorthOutside, Row[]>;
}

/** From `loadViewed(rows, country)`: the cities, under a live view of one country's by falling population. */
export interface ViewedStore {
  replace: (city: City) => unknown;
  viewed(): readonly AnyCity[];
}

/** From `keyValueCache(capacity)` and `boundedCache(capacity, ttl)`. */
export interface KeyValueCache {
  get: (key: Key) => City | undefined;
  put: (key: Key, city: City) => unknown;
}

export type Key = number | string;

/** `codec`: rows to text and back. */
export interface Codec {
  write: (rows: City[]) => string;
  read: (text: string) => unknown;
  /** The format's shorter form, if it has one. */
  writeCompact?: (rows: City[]) => string;
}
