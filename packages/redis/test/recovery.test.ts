import fc from 'fast-check';
import { createClient } from 'redis';
import { Filters } from 'trl-cache';
import { RedisTimeoutError, SharedCache } from 'trl-cache/redis';
import { describe, expect, test } from 'vitest';
import { startProxy } from './proxy.js';
import { hasRedis, startRedis } from './servers.js';
import { contentOf, eventsOf, eventually, join, rows, scanned } from './support.js';

/** A server for one test alone, and the ways to reach and to harm it. */
async function setUp({ onTestFinished }) {
  const server = await startRedis();
  onTestFinished(() => server.stop());
  const connect = (options = {}) => join({ url: server.url, name: 'c', ...options }, onTestFinished);
  const openProxy = () => startProxy(server.port, onTestFinished);
  return {
    server,
    connect,
    openProxy,
    /** A process that reaches Redis directly, and one whose link the test controls. */
    async nearAndFar(options = {}) {
      const proxy = await openProxy();
      return { proxy, near: await connect(options), far: await connect({ ...options, url: proxy.url }) };
    },
    async restart() {
      await server.kill();
      await server.revive();
    },
  };
}

// Side by side, since they mostly wait for timeouts and reconnections.
describe.skipIf(!hasRedis).concurrent('a shared cache in trouble', () => {
  test('applies an update once when the reply is lost, even if the value is back as it was', async (context) => {
    const { nearAndFar } = await setUp(context);
    const { proxy, near, far } = await nearAndFar({ streamLength: 1 });
    await far.put('x', { n: 0 });
    const lost = proxy.loseReplyTo('swap', async () => {
      await eventually(async () => expect(await near.get('x')).toEqual({ n: 1 }));
      await near.put('x', { n: 0 });
    });
    let runs = 0;
    expect(await far.update('x', (draft) => (runs++, draft.n++))).toEqual({ n: 1 });
    await lost;
    expect([runs, await near.get('x'), far.local.get('x')]).toEqual([1, { n: 0 }, { n: 0 }]);
  });

  test('does not undo a later write when it sends a removal again', async (context) => {
    const { nearAndFar } = await setUp(context);
    const { proxy, near, far } = await nearAndFar();
    await far.put('x', 1);
    const lost = proxy.loseReplyTo('remove', async () => {
      await eventually(async () => expect(await near.get('x')).toBeUndefined());
      await near.put('x', 2);
    });
    expect(await far.remove('x')).toBe(true);
    await lost;
    expect(await far.get('x')).toBe(2);
  });

  test('ignores a write that arrives after its own retry', async (context) => {
    const { nearAndFar } = await setUp(context);
    const { proxy, far } = await nearAndFar();
    await far.put('x', { n: 0 });
    const delayed = proxy.delay('swap');
    await far.update('x', (draft) => draft.n++);
    await far.put('x', { n: 0 });
    const deliver = await delayed;
    await deliver();
    expect(await far.get('x')).toEqual({ n: 0 });
  });

  test('catches up from the stream, change by change', async (context) => {
    const { nearAndFar } = await setUp(context);
    const { proxy, near, far } = await nearAndFar();
    const events = eventsOf(far.local);
    proxy.down();
    await eventually(() => expect(far.status).toBe('stale'));
    await Promise.all([near.put('x', 1), near.put('x', 2), near.remove('x')]);
    proxy.up();
    await eventually(() => expect(events).toEqual(['inserted x', 'updated x', 'deleted x']));
    await eventually(() => expect(far.status).toBe('live'));
  });

  test('reloads when the stream was trimmed past it, and shows only the difference', async (context) => {
    const { server, nearAndFar } = await setUp(context);
    const { proxy, near, far } = await nearAndFar({ partitions: 1, streamLength: 5 });
    await near.putAll(rows(2000));
    await far.sync();
    const events = eventsOf(far.local);
    const viewEvents = eventsOf(far.local.view(Filters.less('n', 2)));
    proxy.down();
    await near.putAll(rows(2001));
    await Promise.all([near.remove(0), near.put(5, { n: 5n }), near.put(6, { n: 6 }, { ttl: 1000 })]);
    expect(await server.command('XLEN', 'trl:{c:0}:changes')).toBe(5);
    proxy.up();
    await far.sync();
    await eventually(() => expect(far.local.containsKey(6)).toBe(false));
    // A slow machine finds 6 gone already.
    const difference = events.filter((event) => !event.endsWith(' 6')).sort();
    expect([difference, events.length]).toEqual([['deleted 0', 'inserted 2000', 'updated 5'], 4]);
    expect(viewEvents).toEqual(['deleted 0']);
  });

  test('follows a Redis that came back empty', async (context) => {
    const { server, nearAndFar, restart } = await setUp(context);
    const { proxy, near, far } = await nearAndFar();
    await far.putAll(rows(3));
    const events = eventsOf(far.local);
    proxy.down();
    await restart();
    await near.putAll(rows(3, 1));
    proxy.up();
    await eventually(() => expect(events.sort()).toEqual(['deleted 0', 'inserted 3']));
    await server.command('FLUSHALL');
    await eventually(() => expect([near.local.size, far.local.size]).toEqual([0, 0]));
  });

  test('notices that Redis lost its latest writes, though as many others took their place', async (context) => {
    const { server, nearAndFar, restart } = await setUp(context);
    const { proxy, near, far } = await nearAndFar({ partitions: 1 });
    await far.put('saved', 1);
    await server.command('SAVE');
    await far.put('lost', 1);
    proxy.down();
    await restart();
    await near.put('new', 1);
    proxy.up();
    await far.sync();
    expect(far.local.keySet().sort()).toEqual(['new', 'saved']);
  });

  test('misses nothing when Redis restarts in the middle of a scan', async (context) => {
    const { server, connect, restart } = await setUp(context);
    const shared = await connect({ partitions: 1, filter: Filters.never() });
    await shared.putAll(rows(3000));
    await server.command('SAVE');
    const seen = [];
    for await (const { key } of shared.scan()) if (seen.push(key) === 1200) await restart();
    expect(seen.sort((a, b) => a - b)).toEqual(rows(3000).map(([key]) => key));
  });

  test.for(['url', 'client'])(
    'reads on, says stale and rejects writes while Redis is down (%s)',
    async (way, context) => {
      const { server, connect } = await setUp(context);
      const client = createClient({ url: server.url, socket: { reconnectStrategy: 20 } }).on('error', () => undefined);
      await client.connect();
      context.onTestFinished(() => client.destroy());
      const shared = await connect({ timeout: 1000, ...(way === 'client' && { url: undefined, client }) });
      await shared.put('x', { n: 1 });
      await server.command('SAVE');
      await server.kill();
      await eventually(() => expect(shared.status).toBe('stale'));
      const updates = rows(100).map(() => shared.update('x', (draft) => draft.n++));
      const calls = [shared.put('y', 1), shared.putAll(rows(50)), shared.clear(), shared.get('x'), shared.sync()];
      for (const { reason } of await Promise.allSettled([...calls, ...updates])) {
        expect(reason).toBeInstanceOf(RedisTimeoutError);
      }
      expect(shared.local.get('x')).toEqual({ n: 1 });
      await expect(SharedCache.connect({ url: server.url, name: 'c' })).rejects.toThrow(/Cannot connect.*ECONNREFUSED/);
      await server.revive();
      await eventually(() => expect(shared.status).toBe('live'));
      expect(await scanned(shared)).toEqual(new Map([['x', { n: 1 }]]));
    },
  );

  test('gives up on a link that has gone silent, and opens another', async (context) => {
    const { nearAndFar } = await setUp(context);
    const { proxy, near, far } = await nearAndFar({ timeout: 1000 });
    proxy.silence();
    await expect(far.put('x', 1)).rejects.toThrow(/did not answer within 1000 ms/);
    expect(far.status).toBe('stale');
    await near.put('y', 1);
    await eventually(() => expect(far.local.keySet()).toEqual(['y']));
  });

  test('waits past the timeout for an answer that is behind others on a slow link', async (context) => {
    const { connect, openProxy } = await setUp(context);
    const proxy = await openProxy();
    const writer = await connect({ partitions: 128 });
    await writer.putAll(rows(200).map(([key]) => [key, 'a'.repeat(15_000)]));
    proxy.throttle(35);
    expect((await connect({ url: proxy.url, timeout: 1000 })).local.size).toBe(200);
  });

  test.sequential('does not blame Redis for a stall of its own process', async (context) => {
    const { connect } = await setUp(context);
    const shared = await connect({ timeout: 1000 });
    const write = shared.put('x', 1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
    await write;
    expect(shared.local.get('x')).toBe(1);
  });

  test('can be read and emptied when Redis is full', async (context) => {
    const { server, connect } = await setUp(context);
    const shared = await connect({ partitions: 1 });
    await shared.putAll(rows(2));
    await server.command('CONFIG', 'SET', 'maxmemory', 1);
    const [put, get] = await Promise.allSettled([shared.put(0, 'more'), shared.get(0)]);
    expect([put.reason.message, get.value]).toEqual([expect.stringMatching(/refused.*OOM/), { n: 0 }]);
    expect([await shared.remove(1), shared.local.keySet()]).toEqual([true, [0]]);
  });

  test('converges under random writes, killed connections, trimmed streams and restarts', async (context) => {
    const { server, connect, nearAndFar, restart } = await setUp(context);
    const options = { partitions: 4, streamLength: 8 };
    const { proxy, near, far } = await nearAndFar(options);
    const part = await connect({ ...options, filter: Filters.less('n', 50) });
    const replicas = [near, far, part];
    const mirrors = replicas.map(({ local }) => {
      const mirror = new Map();
      local.addIndex('n', true);
      local.addListener(({ key, newValue }) => (newValue ? mirror.set(key, newValue) : mirror.delete(key)));
      return mirror;
    });
    const faults = [
      () => server.command('CLIENT', 'KILL', 'TYPE', 'normal'),
      () => server.command('CLIENT', 'KILL', 'TYPE', 'pubsub'),
      () => proxy.cut(),
      () => server.command('XTRIM', 'trl:{c:1}:changes', 'MAXLEN', 0),
      restart,
      () => server.command('SAVE'),
      restart,
    ];
    const writes = [
      (shared, key, n) => shared.put(key, { n }),
      (shared, key, n) => shared.putAll(rows(n % 40, key)),
      (shared, key, n) => shared.update(key, (draft) => (draft.n = (draft.n + n) % 100)),
      (shared, key, n) => (n === 0 ? shared.clear() : shared.remove(key)),
    ];
    const script = fc.array(fc.tuple(fc.nat(3), fc.nat(60), fc.nat(99)), { minLength: 40, maxLength: 40 });
    for (const [round, scripts] of fc.sample(fc.tuple(script, script, script), { seed: 6, numRuns: 14 }).entries()) {
      let fault;
      await Promise.all(
        replicas.map(async (shared, i) => {
          for (const [step, [write, key, n]] of scripts[i].entries()) {
            if (i === 0 && step === 20) fault = faults[round % faults.length]();
            await writes[write](shared, key, n);
          }
        }),
      );
      await fault;
      await Promise.all(replicas.map((shared) => shared.sync()));
      const all = await scanned(near);
      const expected = [all, all, new Map([...all].filter(([, { n }]) => n < 50))];
      expect(replicas.map(contentOf)).toEqual(expected);
      expect(mirrors).toEqual(expected);
      expect(far.local.count(Filters.less('n', 50))).toBe(expected[2].size);
    }
  });
});
