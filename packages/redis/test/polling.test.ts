import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { eventually, ownServer, rows, statOf } from './support.js';

describe.skipIf(!hasRedis).concurrent('an idle shared cache', () => {
  test('runs few scripts with 1,024 partitions, and stays live and refreshed', async (context) => {
    const { server, connect } = await ownServer(context);
    const shared = await connect({ partitions: 1024 });
    await eventually(async () => {
      const [before, start] = [await statOf(server, 'cmdstat_evalsha:calls='), Date.now()];
      await sleep(2500);
      const perSecond = (((await statOf(server, 'cmdstat_evalsha:calls=')) - before) * 1000) / (Date.now() - start);
      expect([perSecond < 25, shared.status, shared.refreshedAt > start]).toEqual([true, 'live', true]);
    });
  });

  test('polls every partition once one has changed without a notice', async (context) => {
    const { server, connect } = await ownServer(context, 'user mute on >secret ~trl:* resetchannels +@all');
    const reader = await connect({ partitions: 256 });
    const writer = await connect({ url: `redis://mute:secret@127.0.0.1:${server.port}`, hold: [] });
    /** Polling a few at a time would take sixteen rounds, and each round ends in a check of the subscription. */
    async function roundsUntil(size) {
      const before = await statOf(server, 'cmdstat_unsubscribe:calls=');
      await eventually(() => expect(reader.local.size).toBe(size));
      return (await statOf(server, 'cmdstat_unsubscribe:calls=')) - before;
    }
    await eventually(async () => expect(await statOf(server, 'cmdstat_unsubscribe:calls=')).toBeGreaterThan(0));
    await writer.putAll(rows(1000));
    expect(await roundsUntil(1000)).toBeLessThan(8);
    await server.command('FLUSHALL');
    expect(await roundsUntil(0)).toBeLessThan(8);
  });

  test.for([undefined, []])('says since when it is out of touch (hold: %o)', async (hold, context) => {
    const { server, connect } = await ownServer(context);
    const shared = await connect({ partitions: 64, hold });
    server.freeze();
    await eventually(() => expect(shared.status).toBe('stale'));
    const { refreshedAt } = shared;
    expect(Date.now() - refreshedAt).toBeGreaterThan(2000);
    server.thaw();
    await eventually(() => expect([shared.status, shared.refreshedAt > refreshedAt]).toEqual(['live', true]));
  });
});
