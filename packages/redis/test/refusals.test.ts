import { setTimeout as sleep } from 'node:timers/promises';
import { Aggregators } from 'trl-cache';
import { describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { eventually, ownServer, rows, statOf } from './support.js';

const user = (name, rules) => `user ${name} on >secret ~trl:* &trl:* ${rules}`;
const as = (name, { port }) => ({ url: `redis://${name}:secret@127.0.0.1:${port}` });

describe.skipIf(!hasRedis).concurrent('a shared cache that Redis refuses something', () => {
  test('names the command that an ACL lacks, and works with those that the manual lists', async (context) => {
    const rules = '+@read +@write +@scripting +@connection +@pubsub';
    const users = [user('timeless', rules), user('listed', `${rules} +time`), user('partial', `${rules} +time -xadd`)];
    const { server, connect } = await ownServer(context, ...users);
    await expect(connect(as('timeless', server))).rejects.toThrow(/lacks \+time$/);
    const listed = await connect(as('listed', server));
    await listed.getOrLoad('x', () => 1, { ttl: 60_000 });
    await expect((await connect(as('partial', server))).put('x', 2)).rejects.toThrow(/lacks \+xadd$/);
    expect(await listed.get('x')).toBe(1);
  });

  test('lets a user who may only read connect, though an entry has expired and partitions are unused', async (context) => {
    const { server, connect } = await ownServer(
      context,
      user('reader', '+@read +@scripting +@connection +@pubsub +time'),
    );
    const writer = await connect({ hold: [] });
    await Promise.all([writer.put('kept', 1), writer.put('expired', 1, { ttl: 1 })]);
    await writer.close();
    await sleep(2);
    const reader = await connect(as('reader', server));
    expect([reader.local.keySet(), await reader.get('expired'), await reader.getOrLoad('kept', () => 2)]).toEqual([
      ['kept'],
      undefined,
      1,
    ]);
    await expect(reader.put('x', 1)).rejects.toThrow(/lacks \+hset/);
    await (await connect({ hold: [] })).putAll(rows(100));
    await eventually(() => expect([reader.local.size, reader.status]).toEqual([101, 'live']));
  });

  test('does not start a scan again for a refused put, without INFO', async (context) => {
    const { server, connect } = await ownServer(context, user('limited', '+@all -info'));
    const shared = await connect({ ...as('limited', server), partitions: 1, hold: [] });
    await shared.putAll(rows(4000));
    await server.command('CONFIG', 'SET', 'maxmemory', 1);
    let count = 0;
    for await (const _ of shared.scan())
      if (++count % 400 === 0) await expect(shared.put('x', _)).rejects.toThrow(/OOM/);
    // Each page asks for the size once.
    expect([count, (await statOf(server, 'cmdstat_hlen:calls=')) <= 9]).toEqual([4000, true]);
  });

  test('answers reads while writes wait for replicas', async (context) => {
    const { server, connect } = await ownServer(context);
    const shared = await connect({ partitions: 1 });
    await Promise.all([shared.put('x', 1), shared.put('expired', 1, { ttl: 1 })]);
    await server.command('CONFIG', 'SET', 'min-replicas-to-write', 1);
    const waiting = shared.put('y', 1);
    const passed = shared.put('x', 2).catch((error) => error.message);
    expect(await Promise.all([shared.get('x'), passed])).toEqual([1, expect.stringMatching(/NOREPLICAS/)]);
    await shared.sync();
    expect([await shared.aggregate(null, Aggregators.count()), shared.status]).toEqual([1, 'live']);
    const hasty = await connect({ timeout: 2000 });
    await expect(hasty.put('z', 1)).rejects.toThrow(/did not answer.*NOREPLICAS/);
    await server.command('CONFIG', 'SET', 'min-replicas-to-write', 0);
    await waiting;
    expect(await shared.getAll(['x', 'y', 'z'])).toEqual(new Map(Object.entries({ x: 1, y: 1 })));
  });
});
