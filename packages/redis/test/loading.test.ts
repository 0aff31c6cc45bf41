import { setTimeout as sleep } from 'node:timers/promises';
import { Extractors, Filters } from 'trl-cache';
import { describe, expect, test, vi } from 'vitest';
import { hasRedis } from './servers.js';
import { eventually, ownServer, statOf, suiteServer } from './support.js';

/** Starts a load, and waits until its loader is running. The test says how it ends. */
async function startLoad(shared, key, options?) {
  let result;
  const ends = await new Promise((started) => {
    result = shared.getOrLoad(key, () => new Promise((resolve, reject) => started({ resolve, reject })), options);
  });
  return { ...ends, result };
}

const never = () => expect.unreachable('A second loader ran.');

describe.skipIf(!hasRedis)('getOrLoad on a shared cache', () => {
  const { server, pair } = suiteServer();

  test('runs one loader for the callers of every process, and leaves no lease behind', async () => {
    const [a, b, name] = await pair({ partitions: 1 });
    const loader = vi.fn(async (key) => (await sleep(30), { key }));
    const values = await Promise.all([a, b, a, b, a, b].map((shared) => shared.getOrLoad('x', loader)));
    expect([values, loader.mock.calls]).toEqual([Array(6).fill({ key: 'x' }), [['x']]]);
    expect(await server.command('EXISTS', `trl:{${name}:0}:leases`, `trl:{${name}:0}:deadlines`)).toBe(0);
    await a.getOrLoad('y', () => null, { ttl: 3_600_000 });
    expect([a.local.get('y'), await b.getOrLoad('y', never)]).toEqual([null, null]);
    expect(await server.command('ZRANGE', `trl:{${name}:0}:deadlines`, 0, -1)).toEqual(['root: "y";']);
  });

  test('stores neither a failure nor undefined, and hands the load on at once', async () => {
    const [a, b, name] = await pair({ partitions: 1 });
    const load = await startLoad(a, 'x');
    const joined = a.getOrLoad('x', never);
    const waiting = b.getOrLoad('x', () => 'second');
    await a.get('x').then(() => a.get('x'));
    load.reject(new Error('No database'));
    await Promise.all([load.result, joined].map((result) => expect(result).rejects.toThrow('No database')));
    expect(await waiting).toBe('second');
    expect(await a.getOrLoad('y', () => undefined)).toBeUndefined();
    await expect(a.getOrLoad('z', () => () => 1)).rejects.toThrow(/function/);
    expect([a.local.keySet(), await server.command('EXISTS', `trl:{${name}:0}:leases`)]).toEqual([['x'], 0]);
  });

  test.each([
    ['a put', (shared) => shared.put('x', 'newer'), 'newer'],
    ['a putIfAbsent', (shared) => shared.putIfAbsent('x', 'newer'), 'newer'],
    ['a removal', (shared) => shared.remove('x'), undefined],
    ['a put that has expired', (shared) => shared.put('x', 1, { ttl: 1 }).then(() => sleep(5)), undefined],
    ['a removeAll', (shared) => shared.removeAll(Filters.always()), undefined],
    ['a clear', (shared) => shared.clear(), undefined],
  ])('does not overwrite %s made meanwhile', async (_, write, stored) => {
    const [a, b] = await pair({ partitions: 1 });
    const load = await startLoad(a, 'x');
    await write(b);
    load.resolve('stale');
    expect([await load.result, await b.get('x')]).toEqual([stored ?? 'stale', stored]);
  });

  test('is overtaken by the removeAll of its own tenant, and not by that of a neighbour', async () => {
    const [a, b] = await pair({ partitions: 1, affinity: 'tenant' });
    const loads = [await startLoad(a, { tenant: 'acme' }), await startLoad(a, { tenant: 'zeta' })];
    await b.removeAll(Filters.equal(Extractors.key('tenant'), 'zeta'));
    await Promise.all(loads.map(({ resolve, result }) => (resolve('loaded'), result)));
    expect(a.local.keySet()).toEqual([{ tenant: 'acme' }]);
  });

  test('does not give what was read before a removal to a caller who came after it', async () => {
    const [a, b] = await pair({ partitions: 1 });
    const first = await startLoad(a, 'x');
    await b.remove('x');
    const second = await startLoad(a, 'x');
    first.resolve('stale');
    await first.result;
    second.resolve('fresh');
    expect([await second.result, await b.get('x')]).toEqual(['fresh', 'fresh']);
  });

  test.concurrent('renews the lease of a slow loader', async (context) => {
    const { server, connect } = await ownServer(context);
    const [a, b] = [await connect({ partitions: 1 }), await connect()];
    const load = await startLoad(a, 'x');
    const deadline = async () => Number(await server.command('ZSCORE', 'trl:{c:0}:deadlines', 'root: "x";'));
    const first = await deadline();
    const waiting = b.getOrLoad('x', never);
    await eventually(async () => expect(await deadline()).toBeGreaterThan(first + 1000));
    load.resolve('slow');
    expect([await load.result, await waiting]).toEqual(['slow', 'slow']);
  });

  test.concurrent('takes over from a process that is gone, whose value then comes too late', async (context) => {
    const { server, nearAndFar } = await ownServer(context);
    const { proxy, near, far } = await nearAndFar({ partitions: 1 });
    const load = await startLoad(far, 'x');
    proxy.down();
    expect(await near.getOrLoad('x', () => 'taken over')).toBe('taken over');
    expect(await statOf(server, 'cmdstat_evalsha:calls=')).toBeLessThan(200);
    proxy.up();
    load.resolve('late');
    expect([await load.result, await near.get('x')]).toEqual(['taken over', 'taken over']);
  });
});
