import fc from 'fast-check';
import { Aggregators, Cache, Filters, LimitFilter, orderBy } from 'trl-cache';
import { describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventually, join, ownServer, rows, scanned, suiteServer } from './support.js';

describe.skipIf(!hasRedis)('the operations on all the data', () => {
  const { server, fresh, pair } = suiteServer();

  test('agree with a Cache, from a process that keeps no copy', async () => {
    const [a, b] = await pair({ partitions: 3, hold: [] }, { hold: undefined });
    const model = new Cache();
    const calls = {
      put: (cache, key, n) => cache.put(key, { n }),
      putIfAbsent: (cache, key, n) => cache.putIfAbsent(key, { n }),
      getAll: (cache, key, n) => cache.getAll([key, BigInt(n), key]),
      getOrLoad: (cache, key, n) => cache.getOrLoad(key, () => (n > 2 ? { n } : undefined)),
      removeAll: (cache, _, n) => cache.removeAll(Filters.less('n', n)),
      aggregate: (cache, _, n) => cache.aggregate(Filters.greater('n', n), Aggregators.sum('n')),
    };
    const call = fc.tuple(fc.constantFrom(...Object.keys(calls)), fc.nat(9), fc.nat(9));
    for (const [method, key, n] of fc.sample(call, { seed: 14, numRuns: 300, unbiased: true })) {
      const [result, expected] = [await calls[method](a, key, n), await calls[method](model, key, n)];
      if (method !== 'put') expect(result).toEqual(expected);
    }
    await b.sync();
    expect([a.local.size, contentOf(b)]).toEqual([0, contentOf({ local: model })]);
  });

  test('putAll takes the entries that a Cache gives', async () => {
    const [source, shared] = [new Cache(), await join(fresh())];
    source.putAll(rows(5));
    await shared.putAll(source);
    expect(await scanned(shared)).toEqual(new Map(rows(5)));
  });

  test('putIfAbsent lets one of many in, with its ttl, and takes null for a value', async () => {
    const [a, b] = await pair();
    const results = await Promise.all([a, b, a, b].map((shared, n) => shared.putIfAbsent('x', { n })));
    const winner = { n: results.indexOf(undefined) };
    expect([results.filter(Boolean), a.local.get('x'), b.local.get('x')]).toEqual([
      Array(3).fill(winner),
      winner,
      winner,
    ]);
    expect([await a.putIfAbsent('y', null), await b.putIfAbsent('y', 1)]).toEqual([undefined, null]);
    await a.putIfAbsent('z', 1, { ttl: 10 });
    await eventually(async () => expect(await b.putIfAbsent('z', 2)).toBeUndefined());
  });

  test('putIfAbsent tells the truth when its reply is lost', async (context) => {
    const { proxy, near, far } = await (await ownServer(context)).nearAndFar({ partitions: 1 });
    const lost = proxy.loseReplyTo('add', () => eventually(async () => expect(await near.get('y')).toBe(1)));
    expect(await far.putIfAbsent('y', 1)).toBeUndefined();
    await lost;

    await near.put('x', 'in the way');
    const lostAgain = proxy.loseReplyTo('add', async () => {
      await eventually(async () => expect(await near.get('sign')).toBe(1));
      await near.remove('x');
    });
    const calls = [far.putIfAbsent('x', 'mine'), far.get('x'), far.put('sign', 1), lostAgain];
    const [before, after] = await Promise.all(calls);
    expect([before, after, await near.get('x')]).toEqual([undefined, 'mine', 'mine']);
  });

  test('getAll gives large values whole, ahead of a later write', async () => {
    const shared = await join(fresh({ partitions: 1, hold: [] }));
    const pairs = rows(30).map(([key]) => [key, String(key).padEnd(100_000)]);
    await shared.putAll(pairs);
    const [found] = await Promise.all([shared.getAll(pairs.map(([key]) => key)), shared.remove(29)]);
    expect(found).toEqual(new Map(pairs));
  });

  test('removeAll spares an entry that has stopped matching, and takes one that changed but still matches', async (context) => {
    const { proxy, near, far } = await (await ownServer(context)).nearAndFar({ partitions: 1 });
    await near.putAll(rows(10));
    const delayed = proxy.delay('drop');
    const removing = far.removeAll(Filters.less('n', 3));
    await delayed.then(() => proxy.down());
    await near.putAll([
      [0, { n: 50 }],
      [1, { n: -1 }],
    ]);
    proxy.up();
    expect([await removing, far.local.keySet().sort()]).toEqual([2, [0, 3, 4, 5, 6, 7, 8, 9]]);
  });

  test('aggregate folds what local does not hold, with any aggregator', async () => {
    const shared = await join(fresh({ filter: Filters.never() }));
    const model = new Cache();
    const pairs = rows(3000).map(([key]) => [key, { n: key % 100, group: key % 3 }]);
    model.putAll(pairs);
    await shared.putAll(pairs);
    const own = { init: () => 0, add: (sum, { key }) => sum + key, finish: (sum) => `${sum}` };
    const top = Aggregators.top(40, orderBy('n', 'desc'));
    for (const aggregator of [own, top, Aggregators.groupBy('group', top), Aggregators.average('n')]) {
      expect(await shared.aggregate(null, aggregator)).toEqual(model.aggregate(null, aggregator));
    }
  });

  test.for(['shrinks', 'moves to another server'])('aggregate counts once while the hash %s', async (way, context) => {
    const { server, connect, viaClient } = await ownServer(context, 'enable-debug-command local');
    const client = await viaClient();
    const shared = await connect({ ...client, partitions: 1, hold: [] });
    await shared.putAll(rows(6000));
    const fields = rows(5900, 100).map(([key]) => `root: ${key};`);
    let seen = 0;
    // The filter runs between two pages, and what it sends on the same connection is ahead of the next.
    const disturb = () =>
      way === 'shrinks'
        ? client.client.multi().hDel('trl:{c:0}:entries', fields).sendCommand(['DEBUG', 'RELOAD']).execAsPipeline()
        : client.client.multi().sendCommand(['ACL', 'SETUSER', 'default', '-info']).execAsPipeline();
    const filter = Filters.predicate(() => (++seen === 5000 && disturb(), true));
    const keys = { init: () => [], add: (all, { key }) => void all.push(key), finish: (all) => all };
    const found = (await shared.aggregate(filter, keys)).sort((a, b) => a - b);
    expect(found).toEqual(rows(await server.command('HLEN', 'trl:{c:0}:entries')).map(([key]) => key));
  });

  test('refuse bad arguments, and write nothing', async () => {
    const shared = await join(fresh());
    await shared.put('x', 1);
    await expect(shared.getAll('xy')).rejects.toThrow(/iterable of keys/);
    await expect(shared.getAll(['x', null])).rejects.toThrow(/as a key/);
    await expect(shared.putIfAbsent('x', undefined)).rejects.toThrow(/undefined/);
    await expect(shared.getOrLoad('x', 2)).rejects.toThrow(/loader must be a function/);
    await expect(shared.getOrLoad('y', () => 1, { ttl: 0 })).rejects.toThrow(/ttl/);
    await expect(shared.removeAll()).rejects.toThrow(/needs a filter/);
    await expect(shared.removeAll(new LimitFilter(Filters.always(), 1))).rejects.toThrow(/LimitFilter/);
    await expect(shared.aggregate(null, {})).rejects.toThrow(/aggregator/);
    expect(await scanned(shared)).toEqual(new Map([['x', 1]]));
  });

  test('a writer without a copy drops what it put once that expires, and is closed by await using', async () => {
    const options = fresh({ partitions: 64, hold: [] });
    const shared = await join(options);
    await shared.putAll(rows(50), { ttl: 50 });
    await eventually(async () => expect(await server.command('KEYS', `trl:{${options.name}:*}:entries`)).toEqual([]));
    {
      await using held = shared;
      expect(held.status).toBe('live');
    }
    expect(shared.status).toBe('closed');
  });
});
