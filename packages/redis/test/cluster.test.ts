import { createCluster } from 'redis';
import * as redis4 from 'redis-4';
import * as redis5 from 'redis-5';
import * as redis50 from 'redis-5.0';
import { Filters } from 'trl-cache';
import { SharedCache } from 'trl-cache/redis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startProxy } from './proxy.js';
import { PATIENT, hasRedis, startCluster } from './servers.js';
import {
  contentOf,
  eventually,
  join,
  newName,
  passWritesByNotice,
  rows,
  scanned,
  stopTicks,
  trafficOfAPart,
} from './support.js';

describe.skipIf(!hasRedis)('a shared cache on a cluster', () => {
  let cluster;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster?.stop());

  const onEveryNode = (...args) => Promise.all(cluster.nodes.map((node) => node.command(...args)));

  async function openClient(create = createCluster, options = {}) {
    const client = create({ rootNodes: cluster.rootNodes, defaults: { socket: PATIENT }, ...options });
    await client.on('error', () => undefined).connect();
    onTestFinished(() => client.destroy());
    return client;
  }

  async function connect(options) {
    const client = await openClient();
    return { client, shared: await join({ client, ...options }) };
  }

  async function pair(options = {}) {
    const name = newName();
    return [(await connect({ name, ...options })).shared, (await connect({ name })).shared, name];
  }

  test('spreads over every node, with a handful of connections, and leaves the client open', async () => {
    const name = newName();
    const { client, shared } = await connect({ name, partitions: 64 });
    await shared.putAll(rows(1000));
    for (const keys of await onEveryNode('KEYS', `trl:{${name}:*}:entries`)) expect(keys.length).toBeGreaterThan(5);
    const connections = async () => (await onEveryNode('CLIENT', 'LIST')).join('').trim().split('\n').length - 3;
    await eventually(async () => expect(await connections()).toBe(4));
    const { shared: part } = await connect({ name, filter: Filters.less('n', 10) });
    expect([part.local.size, (await scanned(part)).size]).toEqual([10, 1000]);
    await shared.remove(3);
    await eventually(() => expect(part.local.size).toBe(9));
    await shared.clear();
    await Promise.all([shared.close(), part.close()]);
    expect(await client.hLen(`trl:{${name}:0}:entries`)).toBe(0);
    await eventually(async () => expect(await connections()).toBe(6));
  });

  test('hears of writes without polling', async () => {
    stopTicks();
    const [a, b] = await pair();
    await passWritesByNotice(a, b);
  });

  test('works with the clients of redis 5, and refuses that of redis 4', async () => {
    stopTicks();
    const name = newName();
    const [a, b] = [await openClient(redis5.createCluster), await openClient(redis50.createCluster)];
    const [first, second] = [await join({ client: a, name }), await join({ client: b, name })];
    await passWritesByNotice(first, second);
    await second.putAll(rows(200));
    await first.sync();
    await passWritesByNotice(second, first);
    expect([(await scanned(first)).size, first.status, second.status]).toEqual([201, 'live', 'live']);
    const client = redis4.createCluster({ rootNodes: cluster.rootNodes });
    await expect(SharedCache.connect({ client, name })).rejects.toThrow(/redis 4/);
  });

  test('sends a process with two of 200 tenants under a fifteenth of the bytes', async () => {
    const { loading, following } = await trafficOfAPart(async () => {
      const proxies = await Promise.all(cluster.nodes.map(({ port }) => startProxy(port, onTestFinished)));
      const nodeAddressMap = Object.fromEntries(
        cluster.nodes.map(({ port }, i) => [`127.0.0.1:${port}`, { host: '127.0.0.1', port: proxies[i].port }]),
      );
      const client = await openClient(createCluster, { nodeAddressMap });
      return { options: { client }, take: () => proxies.reduce((sum, proxy) => sum + proxy.takeReceived(), 0) };
    });
    expect(loading).toBeLessThan(1 / 15);
    expect(following).toBeLessThan(1 / 15);
  });

  test('counts every update through killed connections', async () => {
    const [a, b] = await pair();
    await a.put('x', { n: 0 });
    await Promise.all(
      [a, b].map(async (shared) => {
        for (let i = 1; i <= 30; i++) {
          const update = shared.update('x', (draft) => draft.n++);
          if (shared === a && i % 10 === 0) {
            await onEveryNode('CLIENT', 'KILL', 'TYPE', 'pubsub');
            await onEveryNode('CLIENT', 'KILL', 'TYPE', 'normal');
          }
          await update;
        }
      }),
    );
    await Promise.all([a.sync(), b.sync()]);
    expect([a.local.get('x'), b.local.get('x')]).toEqual([{ n: 60 }, { n: 60 }]);
  });

  test('waits while a partition is half moved to another node, and then writes and scans on', async () => {
    const [a, b, name] = await pair({ partitions: 1 });
    await a.putAll(rows(2000));
    const scan = b.scan();
    const seen = [];
    while (seen.length < 900) seen.push((await scan.next()).value.key);

    const slot = await cluster.nodes[0].command('CLUSTER', 'KEYSLOT', `{${name}:0}`);
    const owner = (await onEveryNode('CLUSTER', 'COUNTKEYSINSLOT', slot)).findIndex((count) => count > 0);
    const [from, to, other] = [0, 1, 2].map((step) => cluster.nodes[(owner + step) % 3]);
    const target = await to.command('CLUSTER', 'MYID');
    await to.command('CLUSTER', 'SETSLOT', slot, 'IMPORTING', await from.command('CLUSTER', 'MYID'));
    await from.command('CLUSTER', 'SETSLOT', slot, 'MIGRATING', target);
    const updates = [];
    for (const key of await from.command('CLUSTER', 'GETKEYSINSLOT', slot, 100)) {
      updates.push(a.update(0, (draft) => draft.n++));
      await from.command('MIGRATE', '127.0.0.1', to.port, key, 0, 30_000);
    }
    let hasSynced = false;
    const syncing = b.sync().then(() => (hasSynced = true));
    await eventually(() => expect(b.status).toBe('stale'));
    expect(hasSynced).toBe(false);
    for (const node of [to, from, other]) await node.command('CLUSTER', 'SETSLOT', slot, 'NODE', target);

    await Promise.all([...updates, syncing]);
    for await (const { key } of scan) seen.push(key);
    expect(seen.sort((x, y) => x - y)).toEqual(rows(2000).map(([key]) => key));
    await b.sync();
    expect(b.local.get(0)).toEqual({ n: updates.length });
  });

  test('drops only the partitions of a node that came back empty', async () => {
    const [a, b] = await pair();
    await a.putAll(rows(500));
    await cluster.nodes[1].kill();
    await eventually(() => expect(b.status).toBe('stale'));
    await cluster.nodes[1].revive();
    await Promise.all([a.sync(), b.sync()]);
    const left = await scanned(a);
    expect(left.size).toBeGreaterThan(0);
    expect(left.size).toBeLessThan(500);
    expect([contentOf(a), contentOf(b)]).toEqual([left, left]);
  });

  test('says what to do when given the url of one node', async () => {
    await expect(SharedCache.connect({ url: cluster.nodes[0].url, name: newName() })).rejects.toThrow(/createCluster/);
  });
});
