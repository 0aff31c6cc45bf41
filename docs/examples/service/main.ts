// Starts the service. README.md, beside this file, says how.
import type { AddressInfo } from 'node:net';
import { mirror } from 'trl-cache';
import { mirrorPostgres } from 'trl-cache/postgres';
import { packagedCities } from './city.js';
import { createCities, list } from './listing.js';
import { createService } from './server.js';

const { DATABASE_URL, HOST = '127.0.0.1', PORT = '8080' } = process.env;

const cities = createCities();

// Both resolve once the cache is full, so no request sees half the cities.
if (DATABASE_URL) await mirrorPostgres({ connection: DATABASE_URL, publication: 'cities', tables: { cities } });
else await mirror(cities, { load: packagedCities, key: (city) => city.id });

const server = createService((query) => list(cities, query));
server.listen(Number(PORT), HOST, () => {
  const { port } = server.address() as AddressInfo;
  console.log(`${cities.size.toLocaleString('en')} cities are at http://${HOST}:${port}/`);
});
