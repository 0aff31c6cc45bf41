import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Filters } from 'trl-cache';
import { RedisTimeoutError } from 'trl-cache/redis';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { hasRedis } from './servers.js';
import { eventually, ownServer, rows, scanned, stopTicks } from './support.js';

const stall = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

// The tests say when time passes, so a slow machine cannot cause a timeout.
describe.skipIf(!hasRedis)('a shared cache that waits for Redis', () => {
  beforeEach(stopTicks);

  test.for(['url', 'client'])('reads on, says stale and rejects writes while it is down (%s)', async (way, context) => {
    const { server, connect, viaClient } = await ownServer(context);
    const shared = await connect({ timeout: 2000, ...(way === 'client' && (await viaClient())) });
    await shared.put('x', { n: 1 });
    await server.command('SAVE');
    await server.kill();
    await eventually(() => expect(shared.status).toBe('stale'));
    const updates = rows(100).map(() => shared.update('x', (draft) => draft.n++));
    const calls = [shared.put('y', 1), shared.putAll(rows(50)), shared.clear(), shared.get('x'), shared.sync()];
    const errors = [];
    for (const call of [...calls, ...updates]) call.catch((error) => errors.push(error));
    await vi.advanceTimersByTimeAsync(1800);
    expect(errors).toEqual([]);
    await vi.advanceTimersByTimeAsync(2000);
    expect(errors).toEqual(Array(105).fill(expect.any(RedisTimeoutError)));
    expect(shared.local.get('x')).toEqual({ n: 1 });
    await server.revive();
    await eventually(() => expect(shared.status).toBe('live'));
    expect(await scanned(shared)).toEqual(new Map([['x', { n: 1 }]]));
  });

  test('closes during an outage, once the calls under way have timed out', async (context) => {
    const { server, connect } = await ownServer(context);
    const shared = await connect({ timeout: 1000 });
    await server.kill();
    const outcomes = Promise.allSettled([shared.put('x', 1), shared.close()]);
    await vi.advanceTimersByTimeAsync(2000);
    const [put, close] = await outcomes;
    expect([put.reason, close.status, vi.getTimerCount()]).toEqual([expect.any(RedisTimeoutError), 'fulfilled', 0]);
  });

  test('gives up on a link that has gone silent, and opens another', async (context) => {
    const { nearAndFar } = await ownServer(context);
    const { proxy, near, far } = await nearAndFar({ timeout: 1000 });
    proxy.silence();
    const write = far.put('x', 1);
    await new Promise(setImmediate);
    vi.advanceTimersByTime(2000);
    await expect(write).rejects.toThrow(/did not answer within 1000 ms/);
    expect(far.status).toBe('stale');
    await near.put('y', 1);
    await eventually(() => expect(far.local.keySet()).toEqual(['y']));
  });

  test('waits past the timeout for an answer that is behind others on a slow link', async (context) => {
    const { connect, openProxy } = await ownServer(context);
    const proxy = await openProxy();
    const writer = await connect({ partitions: 128 });
    await writer.putAll(rows(200).map(([key]) => [key, 'a'.repeat(15_000)]));
    // At 1,000 bytes a millisecond, the load takes three timeouts.
    proxy.throttle((bytes) => vi.advanceTimersByTime(bytes / 1000));
    expect((await connect({ url: proxy.url, timeout: 1000 })).local.size).toBe(200);
  });

  test('does not blame it for a stall of its own process, in connecting or in writing', async (context) => {
    const { connect } = await ownServer(context);
    const stallOnce = () => {
      unsubscribe('net.client.socket', stallOnce);
      queueMicrotask(() => stall(200));
    };
    subscribe('net.client.socket', stallOnce);
    const shared = await connect({ timeout: 100 });
    const write = shared.put('x', 1);
    stall(200);
    // However long a stall lasts, an interval fires once after it.
    vi.advanceTimersToNextTimer();
    await write;
    expect(shared.local.get('x')).toBe(1);
  });

  test.for(['+info', '-info'])('misses nothing when it restarts unseen in a scan (%s)', async (rule, context) => {
    const { server, connect, viaClient, restart } = await ownServer(context);
    const way = await viaClient();
    await server.command('ACL', 'SETUSER', 'default', rule);
    // Without the channel, nothing tells the cache of the restart.
    await server.command('ACL', 'SETUSER', 'default', 'resetchannels');
    const shared = await connect({ ...way, partitions: 1, filter: Filters.never(), onError: () => undefined });
    await shared.putAll(rows(3000));
    await server.command('SAVE');
    const seen = [];
    for await (const { key } of shared.scan()) {
      if (seen.push(key) !== 1200) continue;
      await restart();
      await server.command('ACL', 'SETUSER', 'default', rule);
    }
    expect(seen.sort((a, b) => a - b)).toEqual(rows(3000).map(([key]) => key));
  });
});
