import fc from 'fast-check';
import { Filters } from 'trl-cache';
import { describe, expect, test, vi } from 'vitest';
import { hasRedis } from './servers.js';
import { contentOf, eventsOf, eventually, ownServer, passWritesByNotice, rows, scanned, stopTicks } from './support.js';

// Side by side, since they mostly wait for reconnections.
describe.skipIf(!hasRedis).concurrent('a shared cache in trouble', () => {
  test('applies an update once when the reply is lost, even if the value is back as it was', async (context) => {
    const { nearAndFar } = await ownServer(context);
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
    const { nearAndFar } = await ownServer(context);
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

  test.for(['put', 'remove', 'clear'])('keeps a get ahead of a %s whose reply is lost', async (write, context) => {
    const { nearAndFar } = await ownServer(context);
    const { proxy, near, far } = await nearAndFar({ partitions: 1 });
    await far.put('x', 1);
    const lost = proxy.loseReplyTo(write, () => eventually(async () => expect(await near.get('x')).not.toBe(1)));
    const [before] = await Promise.all([far.get('x'), far[write]('x', 2), lost]);
    expect(before).toBe(1);
  });

  test('ignores a write that arrives after its own retry', async (context) => {
    const { nearAndFar } = await ownServer(context);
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
    const { nearAndFar } = await ownServer(context);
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
    const { server, nearAndFar } = await ownServer(context);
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
    const { server, nearAndFar, restart } = await ownServer(context);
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
    const { server, nearAndFar, restart } = await ownServer(context);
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

  test('can be read and emptied when Redis is full', async (context) => {
    const { server, connect } = await ownServer(context);
    const shared = await connect({ partitions: 1 });
    await shared.putAll(rows(3));
    await server.command('CONFIG', 'SET', 'maxmemory', 1);
    const refused = (write) => write.catch((error) => /refused.*OOM/.test(error.message));
    const calls = [refused(shared.put(0, 'more')), shared.remove(1), shared.get(0)];
    expect(await Promise.all(calls)).toEqual([true, true, { n: 0 }]);
    expect(await refused(shared.update(0, (draft) => draft.n++))).toBe(true);
    expect([await shared.remove('absent'), shared.local.keySet().sort()]).toEqual([false, [0, 2]]);
    expect(await Promise.all([refused(shared.putAll(rows(5))), shared.clear()])).toEqual([true, undefined]);
    expect(shared.local.size).toBe(0);
  });

  test('says so while it cannot catch up, and no longer once the writes have eased', async (context) => {
    const { connect, viaClient } = await ownServer(context);
    const way = await viaClient();
    const trim = () => way.client.xTrim('trl:{c:0}:changes', 'MAXLEN', 0);
    let isTrimming = false;
    // The filter runs between two pages, and what it sends on the same connection is ahead of the next.
    const filter = Filters.predicate(({ n }) => (isTrimming && n % 20 === 0 && trim(), true));
    const shared = await connect({ ...way, partitions: 1, filter });
    await shared.putAll(rows(2000));
    isTrimming = true;
    await trim();
    await expect(shared.sync()).rejects.toThrow(/cannot catch up.*streamLength/);
    expect([shared.status, shared.local.size]).toEqual(['stale', 2000]);
    isTrimming = false;
    await shared.put('x', 1);
    expect(shared.local.size).toBe(2001);
  });

  test('converges under random writes, killed connections, trimmed streams and restarts', async (context) => {
    const { server, connect, nearAndFar, restart } = await ownServer(context);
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

test.skipIf(!hasRedis)(
  'a process hears of its own write that reaches Redis after it has timed out',
  async (context) => {
    stopTicks();
    const { proxy, near, far } = await (await ownServer(context)).nearAndFar({ partitions: 1, timeout: 1000 });
    const delayed = proxy.delay('straggler');
    const put = far.put('late', 'straggler');
    const deliver = await delayed;
    vi.advanceTimersByTime(2000);
    await expect(put).rejects.toThrow(/did not answer/);
    await far.sync();
    await passWritesByNotice(near, far);
    await Promise.all([new Promise((resolve) => far.local.addListener(resolve)), deliver()]);
    expect(far.local.get('late')).toBe('straggler');
  },
);
