import { Cache } from '@trl/cache';
import { loadSnapshot, saveSnapshot } from '@trl/cache/node';
import { NameAndTypeMappings } from '@trl/terms';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, expect, test } from 'vitest';

let folder, path;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'trl-snapshots-'));
  path = join(folder, 'cache.trl');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

function cacheOf(count) {
  const cache = new Cache();
  cache.putAll(Array.from({ length: count }, (_, id) => [id, { name: `😀 ${id}` }]));
  return cache;
}
async function loaded(from = path, options = undefined) {
  const cache = new Cache();
  await loadSnapshot(cache, from, options);
  return cache;
}

test('a file holds the entries as of the call, with their classes', async () => {
  class Point {
    x = 1;
  }
  const options = { mappings: new NameAndTypeMappings().mapType('point', Point) };
  const cache = cacheOf(10_000);
  cache.put('point', new Point());
  const saving = saveSnapshot(cache, pathToFileURL(path), options);
  cache.clear();
  await saving;
  const copy = await loaded(path, options);
  expect([copy.size, copy.get(9999), copy.get('point')]).toStrictEqual([10_001, { name: '😀 9999' }, new Point()]);
  expect(fs.readdirSync(folder)).toEqual(['cache.trl']);
});

test('a save that fails half way leaves the last good file, and nothing else', async () => {
  await saveSnapshot(cacheOf(2), path);
  const cache = cacheOf(10_000);
  cache.put('bad', { run() {} });
  await expect(saveSnapshot(cache, path)).rejects.toThrow(/key "bad".*function/);
  expect([(await loaded()).size, fs.readdirSync(folder)]).toEqual([2, ['cache.trl']]);
});

test('of saves that overlap, the last one called wins', async () => {
  const bad = new Cache();
  bad.put(1, Symbol());
  const results = await Promise.allSettled(
    [cacheOf(20_000), bad, cacheOf(1)].map((cache) => saveSnapshot(cache, path)),
  );
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect((await loaded()).size).toBe(1);
});

test.skipIf(process.platform === 'win32')('a save goes through a link, and keeps the permissions', async () => {
  const link = join(folder, 'link.trl');
  fs.symlinkSync('cache.trl', link);
  await saveSnapshot(cacheOf(1), link);
  fs.chmodSync(path, 0o660);
  await saveSnapshot(cacheOf(2), link);
  expect([fs.readlinkSync(link), fs.statSync(path).mode & 0o777, (await loaded()).size]).toEqual([
    'cache.trl',
    0o660,
    2,
  ]);
});

test('a path that is missing or a folder is an error that changes nothing', async () => {
  const cache = cacheOf(1);
  await expect(loadSnapshot(cache, path)).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(saveSnapshot(cache, join(path, 'deeper.trl'))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(saveSnapshot(cache, folder)).rejects.toThrow(/not a regular file/);
  expect([cache.size, fs.readdirSync(folder)]).toEqual([1, []]);
});
