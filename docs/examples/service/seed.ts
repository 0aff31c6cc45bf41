// Creates and fills the table `cities` and its publication, in the database that DATABASE_URL names.
import pg from 'pg';
import { packagedCities } from './city.js';

const { DATABASE_URL } = process.env;
if (!DATABASE_URL) throw new Error('Set DATABASE_URL to the database that is to get the table.');

const client = new pg.Client(DATABASE_URL);
await client.connect();
try {
  // One transaction, so that nothing changes if the table or the publication is there already.
  await client.query(`
    BEGIN;
    CREATE TABLE cities (
      id integer PRIMARY KEY,
      name text COLLATE "C" NOT NULL,
      country text COLLATE "C" NOT NULL,
      kind text COLLATE "C" NOT NULL,
      population integer NOT NULL,
      latitude double precision NOT NULL
    );
    CREATE PUBLICATION cities FOR TABLE cities`);
  const { rowCount } = await client.query(
    'INSERT INTO cities SELECT * FROM json_populate_recordset(NULL::cities, $1)',
    [JSON.stringify(packagedCities())],
  );
  await client.query('COMMIT');
  console.log(`Stored ${rowCount!.toLocaleString('en')} cities.`);
} finally {
  await client.end();
}
