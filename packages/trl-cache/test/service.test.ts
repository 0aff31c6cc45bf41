import { execFile, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
// eslint-disable-next-line import-x/no-relative-packages -- a part of the tests, and not of that package
import { hasPostgres, startPostgres } from '../../postgres/test/servers.js';
import { MARKUP, ROWS, startService } from './example-service.js';

async function ask({ url }, parameters = {}, path = '/cities') {
  const response = await fetch(`${url}${path}?${new URLSearchParams(parameters)}`);
  return { status: response.status, ...(await response.json()) };
}

const namesOf = ({ cities }) => cities.map((city) => city.name);

test('a search gives its cities, the largest first, with their total and facets', async () => {
  expect(await ask(await startService(), { q: 'PAUL', country: '', size: 2 })).toEqual({
    status: 200,
    total: 3,
    facets: {
      country: [
        { value: 'BR', count: 2 },
        { value: 'US', count: 1 },
      ],
      kind: [
        { value: 'regional seat', count: 2 },
        { value: 'town', count: 1 },
      ],
    },
    cities: [ROWS[0], ROWS[2]],
    next: expect.any(String),
  });
});

test.for([
  [{ q: 'paulo sao' }, ['São Paulo']],
  [{ q: 'paul', country: 'BR', sort: 'north' }, ['Paulo Afonso', 'São Paulo']],
  [{ q: 'paul', kind: 'regional seat', sort: 'name' }, ['Saint Paul', 'São Paulo']],
  [{ q: '%' }, ["100% o'_clock"]],
  [{ q: "'_" }, ["100% o'_clock"]],
  [{ q: "' or true" }, []],
  [{ q: '<img' }, [MARKUP]],
])('%o finds %o', async ([parameters, names]) => {
  expect(namesOf(await ask(await startService(), parameters))).toEqual(names);
});

test('pages go on from one replica to another, through ties and writes', async () => {
  const replicas = [await startService(), await startService()];
  const seen = [];
  for (let page = 0, after = ''; after !== null; page++) {
    const answer = await ask(replicas[page % 2], { country: 'AU', size: 7, after });
    expect('facets' in answer).toBe(page === 0);
    seen.push(...answer.cities);
    for (const { cities } of replicas) cities.remove(seen.at(-1).id);
    after = answer.next;
  }
  expect(seen).toEqual(ROWS.filter(({ country }) => country === 'AU').sort((a, b) => b.population - a.population));
});

test.for([
  ['q=' + 'a'.repeat(101), /q may have at most 100/],
  ['q=a&q=b', /q may be given only once/],
  ['country=nz', /country must be/],
  ['kind=village', /kind must be one of/],
  ['sort=constructor', /sort must be one of/],
  ['size=0', /size must be/],
  ['size=101', /size must be/],
  ['size=1.5', /size must be/],
  ['after=nonsense', /after must be/],
  ['where=true', /A parameter must be one of/],
])('bad request %# gets 400 and the reason', async ([parameters, reason]) => {
  expect(await ask(await startService(), parameters)).toEqual({ status: 400, error: expect.stringMatching(reason) });
});

test('a cursor of another sort gets 400, and another path 404', async () => {
  const service = await startService();
  const { next } = await ask(service, { sort: 'name' });
  expect((await ask(service, { sort: 'north', after: next })).status).toBe(400);
  expect((await ask(service, {}, '/main.ts')).status).toBe(404);
});

const cwd = fileURLToPath(new URL('../../..', import.meta.url));
const script = (name) => ['--import', 'tsx', `docs/examples/service/${name}`];
const environment = (DATABASE_URL) => ({
  PATH: process.env.PATH,
  TSX_TSCONFIG_PATH: 'docs/examples/tsconfig.json',
  PORT: '0',
  DATABASE_URL,
});

/** Runs main.ts as a user would, and gives the address that it prints. */
async function startMain(databaseUrl?: string) {
  const child = spawn(process.execPath, script('main.ts'), {
    cwd,
    env: environment(databaseUrl),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const { value: line } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  expect(line).toMatch(/^135,233 cities are at http:\/\/127\.0\.0\.1:\d+\/$/);
  return { url: line.slice(line.indexOf('http'), -1) };
}

test('with no database, it serves the npm package on loopback', async () => {
  expect(namesOf(await ask(await startMain(), { q: 'izmir', size: 1 }))).toEqual(['İzmir']);
});

test.skipIf(!hasPostgres)('with a seeded database, it follows the table', async () => {
  const postgres = await startPostgres();
  onTestFinished(() => postgres.stop());
  await promisify(execFile)(process.execPath, script('seed.ts'), { cwd, env: environment(postgres.url) });
  const service = await startMain(postgres.url);
  const largest = async () => namesOf(await ask(service, { size: 1 }));
  expect(await largest()).toEqual(['Shanghai']);

  const client = new pg.Client(postgres.url);
  await client.connect();
  await client.query("update cities set population = 30000000 where name = 'Nelson' and country = 'NZ'");
  await client.end();
  await expect.poll(largest, { timeout: 60_000 }).toEqual(['Nelson']);
});
