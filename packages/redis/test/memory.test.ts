import { describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventsOf, eventually, ownServer, rows, scanned, statOf } from './support.js';

const sized = (count, bytes, keyOf = (n) => n) => rows(count).map(([n]) => [keyOf(n), String(n).padEnd(bytes)]);
const streamBytes = (server) => server.command('MEMORY', 'USAGE', 'trl:{c:0}:changes', 'SAMPLES', 0);

describe.skipIf(!hasRedis).concurrent("a shared cache and Redis's memory", () => {
  test('caps the history of a busy key by bytes, and frees it on clear', async (context) => {
    const { server, connect } = await ownServer(context, 'maxmemory 16mb');
    const shared = await connect({ partitions: 1 });
    for (let round = 0; round < 60; round++) await shared.putAll(sized(100, 2000, () => 'busy'));
    expect(await streamBytes(server)).toBeGreaterThan(3_500_000);
    expect(await streamBytes(server)).toBeLessThan(4_700_000);
    const other = await connect();
    const events = eventsOf(other.local);
    await Promise.all([shared.clear(), shared.put('x', 1), shared.put('x', 2)]);
    expect(await streamBytes(server)).toBeLessThan(10_000);
    await other.sync();
    expect(events).toEqual(['deleted busy', 'inserted x', 'updated x']);
  });

  test('lets a process that is up to date follow values larger than streamBytes', async (context) => {
    const { server, connect } = await ownServer(context);
    const [a, b] = [await connect({ partitions: 1, streamBytes: 1000 }), await connect()];
    const pages = await statOf(server, 'cmdstat_hscan:calls=');
    for (const [, value] of sized(5, 5000)) await a.put('x', value).then(() => b.sync());
    expect([await server.command('XLEN', 'trl:{c:0}:changes'), await statOf(server, 'cmdstat_hscan:calls=')]).toEqual([
      2,
      pages,
    ]);
  });

  test('gives up history to make room when Redis is full', async (context) => {
    const { server, connect } = await ownServer(context, 'maxmemory 5mb');
    const [a, b] = [await connect(), await connect()];
    for (let round = 0; round < 25; round++) await a.putAll(sized(100, 2000));
    await a.put(0, 'last');
    await b.sync();
    expect([b.local.size, b.local.get(0)]).toEqual([100, 'last']);
    expect(await statOf(server, 'errorstat_OOM:count=')).toBeGreaterThan(0);
  });

  test.for([
    ['catches up', { partitions: 1, streamBytes: 1e8 }],
    ['catches up in many partitions', { partitions: 16 }],
    ['reloads', { partitions: 1, streamLength: 10 }],
  ])('%s under an output limit, after missing many large writes', async ([, options], context) => {
    const { server, connect, openProxy } = await ownServer(context, 'client-output-buffer-limit normal 3mb 0 0');
    const proxy = await openProxy();
    const [near, far] = [await connect({ ...options, hold: [] }), await connect({ url: proxy.url })];
    proxy.down();
    await near.putAll(sized(220, 20_000));
    const connections = await statOf(server, 'total_connections_received:');
    proxy.up();
    await far.sync();
    expect([far.local.size, (await scanned(far)).size]).toEqual([220, 220]);
    expect((await statOf(server, 'total_connections_received:')) - connections).toBeLessThan(10);
  });

  test('catches up in pages by count, with every event', async (context) => {
    const { server, nearAndFar } = await ownServer(context);
    const { proxy, near, far } = await nearAndFar({ partitions: 1 });
    const values = [];
    const turns = new Set();
    let turn = 0;
    far.local.addListener(({ newValue }) => {
      values.push(newValue.n);
      if (turns.add(turn).size > turn) setImmediate(() => (turn = turns.size));
    });
    proxy.down();
    await near.putAll(rows(3000).map(([, value]) => ['x', value]));
    proxy.up();
    await far.sync();
    expect(values).toEqual(rows(3000).map(([n]) => n));
    expect(turns.size).toBeGreaterThan(3);
    expect(await server.command('XLEN', 'trl:{c:0}:changes')).toBe(3001);
  });

  test('reports an evicting policy, and keeps a receipt that volatile-lru would evict', async (context) => {
    const { server, nearAndFar } = await ownServer(context, 'maxmemory-policy volatile-lru');
    const errors = [];
    const { proxy, near, far } = await nearAndFar({ partitions: 1, onError: (error) => errors.push(error.message) });
    expect(errors).toEqual(Array(2).fill(expect.stringMatching(/maxmemory-policy volatile-lru.*noeviction/)));
    await far.put('x', { n: 0 });
    await server.command('SET', 'bystander', 1, 'EX', 1000);
    const lost = proxy.loseReplyTo('swap', async () => {
      await eventually(async () => expect(await near.get('x')).toEqual({ n: 1 }));
      await server.command('CONFIG', 'SET', 'maxmemory', 1);
      await eventually(async () => expect(await server.command('EXISTS', 'bystander')).toBe(0));
      await server.command('CONFIG', 'SET', 'maxmemory', 0);
    });
    await Promise.all([far.update('x', (draft) => draft.n++), lost]);
    expect(await near.get('x')).toEqual({ n: 1 });
  });

  test('clears away the receipts of writers that are long gone', async (context) => {
    const { server, connect } = await ownServer(context);
    await server.command('HSET', 'trl:{c:0}:receipts', 'gone', '5 1 1000', 'recent', `5 1 ${Date.now()}`);
    await (await connect({ partitions: 1 })).put('x', 1);
    expect((await server.command('HKEYS', 'trl:{c:0}:receipts')).filter((name) => name.length < 10)).toEqual([
      'recent',
    ]);
  });

  test('records a removal and a clear of what Redis has evicted', async (context) => {
    const { server, connect } = await ownServer(context);
    const [a, b] = [await connect({ partitions: 1 }), await connect()];
    await a.putAll(rows(3));
    await server.command('DEL', 'trl:{c:0}:entries');
    expect([await a.remove(0), a.local.size]).toEqual([false, 2]);
    await a.clear();
    await b.sync();
    expect([contentOf(a), contentOf(b)]).toEqual([new Map(), new Map()]);
  });
});
