// Loads the example service, with a Postgres of its own. The suite `endpoint` runs this; by hand, after a build:
//
//   tsx --tsconfig docs/examples/tsconfig.json benchmarks/src/endpoint/measure.ts trl-cache|postgres [seconds] [--cpu-prof]
import { execFileSync, fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { packagedCities } from '../../../docs/examples/service/city.js';
import type { Listing } from '../../../docs/examples/service/listing.js';
import { startPostgres } from '../../../packages/postgres/test/servers.js';
import { digestOf } from '../measure/measurement.js';
import type { EndpointFigures } from '../suites/endpoint.js';
import { load } from './load.js';
import { bytesOf, postgresBytes } from './memory.js';
import { visits } from './mix.js';
import { INDEXES, SETTINGS } from './postgres-listing.js';
import type { Command } from './service.js';
import { whileWriting, writer } from './writes.js';

const SEED = fileURLToPath(new URL('../../../docs/examples/service/seed.ts', import.meta.url));
const WRITES_BEFORE_CHECK = 500;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'cpu-prof': { type: 'boolean' } } });
const [contestant, seconds] = [positionals[0], Number(positionals[1] ?? 9)];

function reply(service: ChildProcess, command?: Command): Promise<unknown> {
  return new Promise((resolve, reject) => {
    service.once('message', resolve).once('exit', () => reject(new Error('The service ended.')));
    if (command) service.send(command);
  });
}

async function measure(service: ChildProcess, database: pg.Client): Promise<EndpointFigures> {
  const port = (await reply(service)) as number;
  const cities = packagedCities();
  const write = writer(database, cities);
  for (let writes = 0; writes < WRITES_BEFORE_CHECK; writes++) await write();
  await database.query('VACUUM cities');
  await reply(service, 'sync');

  const all = await visits(cities, async (path) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    if (!response.ok) throw new Error(`${path} got ${await response.text()}`);
    return (await response.json()) as Listing;
  });
  const loadWith = (chosen: typeof all, share: number) =>
    whileWriting(
      write,
      load(
        port,
        chosen.map(({ path }) => path),
        seconds * share,
      ),
    );

  await loadWith(all, 1 / 4);
  if (values['cpu-prof']) await reply(service, 'profile');
  const mixed = await loadWith(all, 1);
  await reply(service, 'sync');
  const searches = await loadWith(
    all.filter(({ kind }) => kind === 'search'),
    1 / 3,
  );
  const serviceBytes = bytesOf(service.pid!);
  return {
    mixed,
    searches,
    serviceBytes,
    allBytes: serviceBytes + (await postgresBytes(database)),
    // Each has cursors of its own, which are checked by the pages that they lead to.
    digest: digestOf(all.map(({ answer }) => ({ ...answer, next: answer.next !== null }))),
  };
}

const postgres = await startPostgres(SETTINGS);
const database = new pg.Client(postgres.url);
let service: ChildProcess | undefined;
try {
  const env = { ...process.env, DATABASE_URL: postgres.url };
  execFileSync(process.execPath, [...process.execArgv, SEED], { env });
  await database.connect();
  if (contestant === 'postgres') await database.query(INDEXES);
  await database.query('VACUUM ANALYZE cities');
  service = fork(new URL('service.ts', import.meta.url), [contestant], { env });
  console.log(JSON.stringify(await measure(service, database)));
} finally {
  service?.kill();
  await database.end();
  await postgres.stop();
}
