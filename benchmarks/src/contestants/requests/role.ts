import type { Range } from '../../data/operands.js';
import type { CityRecord } from '../../data/records.js';
import type { Period, Position, Region, Unindexed } from '../../data/request-operands.js';
import type { Ways } from '../../measure/timer.js';
import type { Groups } from '../roles.js';

type Answers<Operand, Result> = Ways<Operand, Result | Promise<Result>>;

export interface Listing<Row> {
  total: number;
  /** Counts by country, feature code and admin code. */
  facets: Groups[];
  /** The 20 most lately updated. */
  rows: Row[];
}

/** From `load(rows)`. Rows come back whole, in the contestant's own form. In every order, ties go by id. */
export interface RequestStore<Row = unknown> {
  read(row: Row): Pick<CityRecord, 'id' | 'population'>;
  /** The operand is in lower case. */
  nameHolds: Answers<string, Row[]>;
  /** The 10 largest. The operand is in lower case. */
  largestWithPrefix: Answers<string, Row[]>;
  countByCountry: Answers<unknown, Groups>;
  /** Of the cities with more than a population. */
  sumByCountry: Answers<number, Groups>;
  /** Of the cities in a range of population. */
  listing: Answers<Range, Listing<Row>>;
  /** 20 of a country. */
  byRegionThenSize: Answers<string, Row[]>;
  /** 20 of a country. */
  mostNorthern: Answers<string, Row[]>;
  updatedWithin: Answers<Period, Row[]>;
  /** Makes a cursor, off the clock, and gives the call that reads the 20 rows after it. */
  resume(position: Position): () => Row[] | Promise<Row[]>;
  /** The 20 largest. */
  largestInRegion: Answers<Region, Row[]>;
  unindexed: Answers<Unindexed, Row[]>;
  /** Stores `row` in place of the one with its id, from which it differs only in population. */
  replace: (row: CityRecord) => unknown;
  withPopulation(population: number): Row[];
}

/** A contestant leaves out the requests that it sits out. */
export type Entrant<Row = unknown> = Pick<RequestStore<Row>, 'read'> & Partial<RequestStore<Row>>;
