import { readFileSync } from 'node:fs';
import { Filters } from 'trl-cache';
import { SharedCache } from 'trl-cache/redis';
import { beforeEach, describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventually, join, suiteServer } from './support.js';

/** The commands that rebuild a cache as format 1 stores it. Never change this file: add one for a new format. */
const format1 = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8'));

const format2 = JSON.parse(readFileSync(new URL('fixtures/format-2.json', import.meta.url), 'utf8'));

const tenantContent = new Map<unknown, unknown>([
  [{ tenant: 'acme', id: 1 }, { total: 20 }],
  [{ tenant: 'acme', id: 2 }, 'expires'],
  [{ tenant: 'zeta', id: 1 }, null],
  [{ tenant: 7n, id: 1 }, 'a bigint'],
  [{ tenant: ['eu', 7], id: 1 }, 'composite'],
]);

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
    for (const command of [...format1.stored, ...format2.stored]) await server.command(...command);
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

  test('goes on from format 1 with every kind of write, and leaves it format 1', async () => {
    const shared = await join(options());
    expect([await shared.putIfAbsent(7, 0), await shared.getOrLoad('expired', () => 'loaded')]).toEqual([
      content.get(7),
      'loaded',
    ]);
    expect(await shared.removeAll(Filters.equal('population', 381_900))).toBe(1);
    const expected = new Map([...content, ['expired', 'loaded']].slice(1));
    expect([contentOf(shared), contentOf(await join(options()))]).toEqual([expected, expected]);
    expect(await server.command('HMGET', 'trl:{fixture:0}:layout', 'format', 'affinity')).toEqual(['1', null]);
  });

  test('opens format 2, finds each tenant in its partition, and follows its records', async () => {
    const whole = await join(options({ name: 'tenants', affinity: 'tenant' }));
    const part = await join(options({ name: 'tenants', affinity: 'tenant', hold: ['acme', 7] }));
    expect([contentOf(whole), part.local.size]).toEqual([tenantContent, 3]);
    for (const [key, value] of tenantContent) expect(await part.get(key)).toEqual(value);
    for (const command of format2.later) await server.command(...command);
    await part.sync();
    expect(contentOf(part)).toEqual(new Map(format2.heldLater));
  });

  test('writes format 2', async () => {
    const shared = await join(options({ name: 'copy', affinity: 'tenant', partitions: 4 }));
    await shared.putAll(tenantContent);
    for (const [command, key, field, text] of format2.stored) {
      if (command !== 'HSET' || !/:(entries|layout)$/.test(key) || field === 'unmarked') continue;
      expect(await server.command('HGET', key.replace('tenants', 'copy'), field)).toBe(text);
    }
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
