// Starts the example service over a few rows, for the tests of its endpoint and of its page.
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { createCities, list } from '../../../docs/examples/service/listing.js';
import { createService } from '../../../docs/examples/service/server.js';

export const MARKUP = '<img src=x onerror="document.title=1">';

const NAMED = [
  ['São Paulo', 'BR', 'regional seat', 10_000_000, -23.5],
  ['Paulo Afonso', 'BR', 'town', 85_000, -9.4],
  ['Saint Paul', 'US', 'regional seat', 285_000, 44.9],
  ['Wellington', 'NZ', 'capital', 380_000, -41.3],
  ["100% o'_clock", 'NZ', 'town', 500, -40],
  [MARKUP, 'NZ', 'town', 400, -39],
];
const NUMBERED = Array.from({ length: 45 }, (_, i) => [`Town ${i + 10}`, 'AU', 'town', 1000 + (i >> 2), -30 + i / 10]);

export const ROWS = [...NAMED, ...NUMBERED].map(([name, country, kind, population, latitude], id) => ({
  id,
  name,
  country,
  kind,
  population,
  latitude,
}));

/** Listens on a free loopback port until the test ends. */
export async function startService() {
  const cities = createCities();
  cities.putAll(ROWS.map((city) => [city.id, city]));
  const server = createService((query) => list(cities, query)).listen(0, '127.0.0.1');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  await once(server, 'listening');
  return { cities, stop, url: `http://127.0.0.1:${server.address().port}` };
}
