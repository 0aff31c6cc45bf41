import { readFlights, type Flight } from '../../data/flights.js';
import { Aggregators, Cache } from '../../product.js';
import { openDuckDb } from '../duckdb.js';
import type { Groups } from '../roles.js';
import type { FlightStore } from './role.js';

type Columns = [time: number, delay: number, distance: number, origin: string, destination: string];

/** DuckDB only reads the file, and is closed before anything is timed. */
async function cachedFlights(share: number): Promise<Cache<number, Flight>> {
  const cache = new Cache<number, Flight>();
  const { connection, close } = await openDuckDb();
  await readFlights(connection, share);
  let key = 0;
  for await (const rows of (await connection.stream('FROM source')).yieldRows()) {
    for (const [time, delay, distance, origin, destination] of rows as Columns[]) {
      cache.put(key++, { date: new Date(time), delay, distance, origin, destination });
    }
  }
  close();
  return cache;
}

export async function load(share: number): Promise<FlightStore> {
  const cache = await cachedFlights(share);
  cache.addIndex('origin');
  cache.addIndex('delay', true);
  cache.addIndex('distance', true);
  return {
    averageByOrigin: (field) =>
      cache.aggregate(null, Aggregators.groupBy('origin', Aggregators.average(field))) as Groups,
    max: (field) => cache.aggregate(null, Aggregators.max(field)),
  };
}
