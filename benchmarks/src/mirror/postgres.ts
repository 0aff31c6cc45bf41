import pg from 'pg';
// eslint-disable-next-line import-x/no-relative-packages
import { startPostgres } from '../../../packages/postgres/test/servers.js';
import { quantile } from '../measure/measurement.js';
import { Cache, mirrorPostgres } from './product.js';
import { compareScans, count, millis, productsUpTo, type Figure, type Product } from './rows.js';

async function perSecond(amount: number, work: () => Promise<unknown>): Promise<string> {
  const start = performance.now();
  await work();
  return count((amount * 1000) / (performance.now() - start));
}

/** The figures of `mirrorPostgres`, against a server of its own. */
export async function measurePostgres(rows: number): Promise<{ version: string; figures: Figure[] }> {
  const server = await startPostgres({ autovacuum: 'off' });
  const client = new pg.Client(server.config);
  try {
    await client.connect();
    await client.query(`create table products as ${productsUpTo(rows)};
      alter table products add primary key (id); create publication bench for table products`);
    await client.query('vacuum analyze products');
    const version = (await client.query('show server_version')).rows[0].server_version.split(' ')[0];
    return { version, figures: await follow(client, server.url, rows) };
  } finally {
    await client.end();
    await server.stop();
  }
}

async function follow(client: pg.Client, connection: string, rows: number): Promise<Figure[]> {
  const cache = new Cache<number, Product>();
  cache.addIndex('category');
  cache.addIndex('price', true);
  const start = performance.now();
  await using copy = await mirrorPostgres({ connection, publication: 'bench', tables: { products: cache } });
  const copied = count((cache.size * 1000) / (performance.now() - start));
  const scans = compareScans(cache);

  let heard = 0;
  let onChange = () => {};
  cache.addListener(() => (heard++, onChange()));
  const changes = (total: number, perCommit: number) =>
    perSecond(total, async () => {
      heard = 0;
      await client.query(`do $$ begin for low in 1..${total} by ${perCommit} loop
        update products set price = price + 1 where id between low and least(low + ${perCommit - 1}, ${total}); commit;
      end loop; end $$`);
      await copy.sync();
      if (heard !== total) throw new Error(`Of ${total} changes, ${heard} were heard.`);
    });
  const [single, batched] = [await changes(Math.ceil(rows / 20), 1), await changes(Math.ceil(rows / 5), 1000)];

  const delays: number[] = [];
  for (let id = 1; id <= Math.ceil(rows / 500); id++) {
    const arrival = new Promise<number>((resolve) => (onChange = () => resolve(performance.now())));
    const sent = performance.now();
    await client.query('update products set price = price + 1 where id = $1', [id]);
    delays.push((await arrival) - sent);
  }
  return [
    ['Rows copied from Postgres a second', copied],
    ['A scan of rows from Postgres', scans],
    ['Changes a second, one to a commit', single],
    ['Changes a second, 1,000 to a commit', batched],
    [
      'From commit to cache',
      `${millis(quantile(delays, 0.5))}, and ${millis(quantile(delays, 0.99))} at the 99th percentile`,
    ],
  ];
}
