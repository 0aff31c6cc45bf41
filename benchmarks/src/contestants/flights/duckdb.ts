import { readFlights } from '../../data/flights.js';
import { createEnum, openDuckDb, prepare } from '../duckdb.js';
import type { FlightStore } from './role.js';

export async function load(share: number): Promise<FlightStore> {
  const { connection } = await openDuckDb();
  await readFlights(connection, share);
  await createEnum(connection, 'origin');
  await connection.run(`
    CREATE TABLE flights AS SELECT * REPLACE (origin::origin_enum AS origin) FROM source;
    DROP TABLE source`);
  const forEachQuantity = async <Row>(sql: (field: string) => string) => ({
    delay: await prepare<Row>(connection, sql('delay')),
    distance: await prepare<Row>(connection, sql('distance')),
  });
  const average = await forEachQuantity<[string, number]>((x) => `SELECT origin, avg(${x}) FROM flights GROUP BY 1`);
  const max = await forEachQuantity<[number]>((x) => `SELECT max(${x}) FROM flights`);
  return { averageByOrigin: (field) => average[field](), max: async (field) => (await max[field]())[0][0] };
}
