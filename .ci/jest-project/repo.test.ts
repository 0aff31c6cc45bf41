import { Cache, Filters } from 'trl-cache';
import { mirrorPostgres } from 'trl-cache/postgres';
import { SharedCache } from 'trl-cache/redis';
import { Repo } from './repo';

test('a generic repository finds and sorts', () => {
  const repo = new Repo<{ id: string; name: string }>();
  repo.save({ id: 'b', name: 'Bo' });
  repo.save({ id: 'a', name: 'Ada' });
  expect(repo.find('b')?.name).toBe('Bo');
  expect(repo.all().map(({ id }) => id)).toEqual(['a', 'b']);
});

// Jest runs a test in a realm of its own, and structuredClone gives values of the one outside.
test('a Date of another realm is a Date', () => {
  const cache = new Cache<number, { at: Date }>();
  cache.put(1, structuredClone({ at: new Date(5) }));
  expect(cache.get(1)!.at instanceof Date).toBe(false);
  expect(cache.count(Filters.greater('at', new Date(0)))).toBe(1);
  cache.addIndex('at', true);
  expect(cache.count(Filters.greater('at', new Date(0)))).toBe(1);
});

test('a plain object of another realm is frozen, equal by content, and good as a key', () => {
  const cache = new Cache<{ id: number }, { size: { width: number } }>();
  cache.put(structuredClone({ id: 1 }), structuredClone({ size: { width: 2 } }));
  expect(Object.isFrozen(cache.get({ id: 1 })!.size)).toBe(true);
  expect(cache.count(Filters.equal('size', { width: 2 }))).toBe(1);
});

test('a shared cache loads redis 5', async () => {
  const shared = await SharedCache.connect<string, { n: number }>({ url: process.env.REDIS_URL!, name: 'jest' });
  try {
    await shared.put('a', { n: 1 });
    expect(shared.local.count(Filters.equal('n', 1))).toBe(1);
  } finally {
    await shared.close();
  }
}, 60_000);

test('a peer that is missing is named', async () => {
  const connection = { host: __dirname };
  const mirroring = mirrorPostgres({ connection, publication: 'shop', tables: { towns: new Cache() } });
  await expect(mirroring).rejects.toThrow('npm install pg@8 pg-logical-replication@2');
});
