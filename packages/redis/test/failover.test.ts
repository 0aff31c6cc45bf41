import { createClient, createCluster, createSentinel } from 'redis';
import * as redis5 from 'redis-5';
import { describe, expect, test } from 'vitest';
import { startProxy } from './proxy.js';
import { PATIENT, hasRedis, startCluster, startRedis, untilSays } from './servers.js';
import { contentOf, eventually, join, rows, scanned } from './support.js';

/** Starts things that end with the test. */
function stage({ onTestFinished }) {
  async function start(options) {
    const server = await startRedis(options);
    onTestFinished(() => server.stop());
    return server;
  }
  return {
    start,
    async replicated() {
      const primary = await start({});
      const replica = await start({ config: () => [`replicaof 127.0.0.1 ${primary.port}`] });
      await untilSays(replica, ['INFO', 'replication'], 'master_link_status:up');
      return { primary, replica };
    },
    connect: (options) => join({ name: 'c', ...options }, onTestFinished),
    async open(client) {
      await client.on('error', () => undefined).connect();
      onTestFinished(() => client.destroy());
      return client;
    },
  };
}

/** Waits until `replica` has all that `primary` has now. */
async function replicate(primary, replica) {
  const offsetOf = async (server) => Number(/master_repl_offset:(\d+)/.exec(await server.command('INFO'))[1]);
  const offset = await offsetOf(primary);
  await eventually(async () => expect(await offsetOf(replica)).toBeGreaterThanOrEqual(offset));
}

/** Every process counts once, and then all are live and agree with Redis. */
async function expectRecovery(processes, size) {
  await Promise.all(processes.map((shared) => shared.putAll(rows(50, 1000))));
  await Promise.all(processes.map((shared) => shared.update(0, (draft) => draft.n++)));
  await Promise.all(processes.map((shared) => shared.sync()));
  const all = await scanned(processes[0]);
  expect([all.size, all.get(0)]).toEqual([size + 50, { n: processes.length }]);
  for (const shared of processes) expect(contentOf(shared)).toEqual(all);
  await eventually(() => expect(processes.map(({ status }) => status)).toEqual(processes.map(() => 'live')));
}

describe.skipIf(!hasRedis).concurrent('a shared cache through a failover', () => {
  test("goes on when a cluster's master falls silent, even if it is the only root node", async (context) => {
    const { start, connect, open } = stage(context);
    const cluster = await startCluster();
    context.onTestFinished(() => cluster.stop());
    const [master] = cluster.nodes;
    const replica = await start({ inCluster: true });
    const id = await master.command('CLUSTER', 'MYID');
    for (const { port } of cluster.nodes) await replica.command('CLUSTER', 'MEET', '127.0.0.1', port, port + 1);
    await untilSays(replica, ['CLUSTER', 'INFO'], 'cluster_state:ok');
    await replica.command('CLUSTER', 'REPLICATE', id);
    await untilSays(replica, ['INFO', 'replication'], 'master_link_status:up');
    for (const node of cluster.nodes) await untilSays(node, ['CLUSTER', 'NODES'], `slave ${id}`);

    const processes = [];
    for (const [create, rootNodes] of [
      [createCluster, cluster.rootNodes],
      [createCluster, [{ url: master.url }]],
      [redis5.createCluster, cluster.rootNodes],
    ]) {
      processes.push(await connect({ client: await open(create({ rootNodes })) }));
    }
    await processes[0].putAll(rows(200));
    await replicate(master, replica);
    master.freeze();
    const sentToTheSilent = processes[1].putAll(rows(100, 200));
    await replica.command('CLUSTER', 'FAILOVER', 'TAKEOVER');
    await sentToTheSilent;
    await expectRecovery(processes, 300);
  });

  test('leaves a primary that has become a replica behind the same address', async (context) => {
    const { replicated, connect, open } = stage(context);
    const { primary, replica } = await replicated();
    const proxy = await startProxy(primary.port, context.onTestFinished);
    const client = await open(createClient({ url: proxy.url, socket: PATIENT }));
    const [own, callers, idle] = [
      await connect({ url: proxy.url }),
      await connect({ client }),
      await connect({ url: proxy.url }),
    ];
    await own.putAll(rows(100));
    await primary.command('FAILOVER');
    await untilSays(replica, ['ROLE'], 'master');
    const writes = [own.put('own', 1), callers.put('callers', 1)];
    await eventually(() => expect([own.status, callers.status, idle.status]).toEqual(['stale', 'stale', 'stale']));
    proxy.pointTo(replica.port);
    await Promise.all(writes);
    await eventually(() => expect(idle.status).toBe('live'));
    await expectRecovery([own, callers, idle], 102);
    expect(client.isOpen).toBe(true);
  });

  test('follows a replica that it was pointed at from the start', async (context) => {
    const { replicated, connect } = stage(context);
    const { primary, replica } = await replicated();
    const writer = await connect({ url: primary.url });
    await replicate(primary, replica);
    const reader = await connect({ url: replica.url });
    await writer.putAll(rows(100));
    await eventually(() => expect([reader.local.size, reader.status]).toEqual([100, 'live']));
  });

  test('follows Sentinel to the new primary', async (context) => {
    const { start, replicated, connect, open } = stage(context);
    const { primary, replica } = await replicated();
    const sentinel = await start({
      isSentinel: true,
      config: () => [`sentinel monitor main 127.0.0.1 ${primary.port} 1`],
    });
    const options = { name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port: sentinel.port }] };
    const client = await open(createSentinel(options));
    const processes = [await connect({ client }), await connect({ client })];
    await processes[0].putAll(rows(100));
    await replicate(primary, replica);
    await eventually(() => sentinel.command('SENTINEL', 'FAILOVER', 'main'));
    await untilSays(replica, ['ROLE'], 'master');
    await primary.kill();
    await expectRecovery(processes, 100);
  });
});
