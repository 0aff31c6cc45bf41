import type { DuckDBConnection } from '@duckdb/node-api';
import { fileURLToPath } from 'node:url';

/** A row of flights-3m.parquet in the npm package vega-datasets, from the U.S. Bureau of Transportation Statistics. */
export interface Flight {
  date: Date;
  delay: number;
  distance: number;
  origin: string;
  destination: string;
}

const FILE = fileURLToPath(new URL('../../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url));
const FLIGHTS = 3_000_000;

/** Fills the table `source` with the given share of the flights. */
export async function readFlights(connection: DuckDBConnection, share: number): Promise<void> {
  await connection.run(
    `CREATE TABLE source AS
     SELECT epoch_ms(date)::DOUBLE AS time, delay::SMALLINT AS delay, distance::SMALLINT AS distance, origin, destination
     FROM read_parquet($1) LIMIT ${Math.round(FLIGHTS * share)}`,
    [FILE],
  );
}
