import { once } from 'node:events';
import { Cache, Filters, LimitFilter, PriorityFilter, encodeFilter } from 'trl-cache';
import { afterAll, expect, test } from 'vitest';
import { createService } from '../../../docs/examples/http-service.js';

const ROWS = Array.from({ length: 3000 }, (_, i) => ({
  cityId: i,
  name: `Town ${i}`,
  country: i % 300 ? 'AU' : 'NZ',
  population: i,
}));
const servers = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

/** Starts a replica on a free loopback port, and gives a function that asks it. */
async function start(timeoutMillis = 60_000) {
  const cache = new Cache();
  cache.putAll(ROWS.map((city) => [city.cityId, city]));
  const server = createService(cache, timeoutMillis).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return async (parameters, path = '/cities') => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}?${new URLSearchParams(parameters)}`);
    return { status: response.status, ...(await response.json()) };
  };
}
const replicas = [await start(), await start()];
const [ask] = replicas;

test.each([{ where: "country = 'NZ'" }, { filter: encodeFilter(Filters.equal('country', 'NZ')) }])(
  'the pages of %o go on from one replica to another',
  async (filter) => {
    const pages = [];
    for (let after = {}; after;) {
      const request = { ...filter, order: 'population', direction: 'desc', size: 4, ...after };
      const { entries, next } = await replicas[pages.length % 2](request);
      pages.push(entries.map(({ value }) => value.population));
      after = next && { after: next };
    }
    expect(pages).toEqual([
      [2700, 2400, 2100, 1800],
      [1500, 1200, 900, 600],
      [300, 0],
    ]);
  },
);

const page = new LimitFilter(Filters.always(), 5);

test.each([
  [{ where: 'country = ' }, /line 1, column/],
  [{ where: "name.toUpperCase() = 'A'" }, /trusted/],
  [{ where: '('.repeat(2000) }, /limit/],
  [{ filter: 'root: regex("name", regexp("a+"));' }, /trusted/],
  [{ filter: 'root: 5;' }, /filter/],
  [{ filter: encodeFilter(page) }, /cannot be a page/],
  [{ filter: encodeFilter(new PriorityFilter(page)) }, /cannot be a page/],
  [{ where: 'true', filter: 'root: always();' }, /not both/],
  [{ order: 'name.trim()' }, /order must be/],
  [{ direction: 'up' }, /direction must be/],
  [{ size: 101 }, /size must be/],
  [{ after: 'nonsense' }, /cursor/],
])('bad request %# gets 400 and the message', async (parameters, message) => {
  expect(await ask(parameters)).toEqual({ status: 400, error: expect.stringMatching(message) });
});

test('a cursor for another order gets 400, and another path 404', async () => {
  const { next } = await ask({ order: 'name' });
  expect(await ask({ order: 'country', after: next })).toEqual({
    status: 400,
    error: expect.stringMatching(/another order/),
  });
  expect((await ask({}, '/towns')).status).toBe(404);
});

test('a query that outruns the timeout gets 503, whatever timeout it asks for', async () => {
  const hurried = await start(0);
  const filter = encodeFilter(new PriorityFilter(Filters.like('name', '%7'), { executionTimeoutMillis: 60_000 }));
  expect((await hurried({ filter })).status).toBe(503);
});
