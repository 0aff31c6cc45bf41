import { readFileSync } from 'node:fs';
import { SharedCache } from 'trl-cache/redis';
import { beforeEach, describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventually, join, suiteServer } from './support.js';

/** The commands that rebuild a cache as format 1 stores it. Never change this file: add one for a new format. */
const format1 = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8'));

const content = new Map<unknown, unknown>([
  ['wellington', { population: 381_900, founded: new Date('1840-01-22T00:00:00Z') }],
  [7, [1, 'two', null]],
  [8n, new Set([5n])],
  [{ region: 'eu', id: 7 }, 'composite'],
  ['lease', true],
]);

describe.skipIf(!hasRedis)('the layout in Redis', () => {
  const { server } = suiteServer();
  beforeEach(async () => {
    await server.command('FLUSHALL');
    for (const command of format1.stored) await server.command(...command);
  });

  const options = (more = {}) => ({ url: server.url, name: 'fixture', ...more });

  test('opens format 1, finds each key in its partition, and follows its records', async () => {
    const shared = await join(options());
    expect(contentOf(shared)).toEqual(content);
    for (const [key, value] of content) expect(await shared.get(key)).toEqual(value);
    for (const command of format1.later) await server.command(...command);
    await shared.sync();
    expect(contentOf(shared)).toEqual(new Map(format1.contentLater));
  });

  test('writes format 1', async () => {
    const shared = await join(options({ name: 'copy', partitions: 2 }));
    await shared.putAll(content);
    for (const [command, key, ...fields] of format1.stored) {
      const copy = key.replace('fixture', 'copy');
      if (command !== 'HSET' || fields[0] === 'root: "expired";') continue;
      expect(await server.command('HGET', copy, fields[0])).toBe(fields[1]);
    }
    const [[id, record]] = await server.command('XREVRANGE', 'trl:{copy:0}:changes', '+', '-', 'COUNT', 1);
    expect(id).toMatch(/^\d-\d+$/);
    expect(record).toEqual(['op', 'put', 'key', expect.any(String), 'value', expect.any(String), 'expires', '']);
  });

  test('refuses a newer format, on connecting and while running, and writes nothing to it', async () => {
    const errors = [];
    const running = await join(options({ onError: (error) => errors.push(error.message) }));
    for (const partition of [0, 1]) await server.command('HSET', `trl:{fixture:${partition}}:layout`, 'format', 3);
    const message = /format version 3, but this release reads up to version 2. Upgrade/;
    await expect(SharedCache.connect(options())).rejects.toThrow(message);
    await expect(running.clear()).rejects.toThrow(message);
    await eventually(() => expect(errors).toEqual([expect.stringMatching(message)]));
    expect([running.status, await server.command('EXISTS', 'trl:{fixture:0}:entries')]).toEqual(['stale', 1]);
  });

  test('refuses another number of partitions, and a damaged layout', async () => {
    await expect(SharedCache.connect(options({ partitions: 3 }))).rejects.toThrow(/has 2 partitions, not 3/);
    await server.command('HSET', 'trl:{fixture:0}:layout', 'partitions', 'many');
    await expect(SharedCache.connect(options())).rejects.toThrow(/damaged layout/);
  });
});
