import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { Aggregators, Cache, reportMetrics } from '@trl/cache';
import { describe, expect, onTestFinished, test } from 'vitest';
// eslint-disable-next-line import-x/no-relative-packages -- a part of the tests, and not of that package
import { startProxy } from '../../redis/test/proxy.js';
import { hasPostgres } from './servers.js';
import { LARGE, eventually, heardCache, useServer } from './support.js';

const database = useServer();
const ITEMS = `create table t (id int primary key, n int); insert into t values (1, 10), (2, 20), (3, 30);
  create table other (n int); create publication pub for table t`;
const KILL = `select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'trl-cache'`;

describe.skipIf(!hasPostgres)('a Postgres mirror', () => {
  test('equals the tables after each sync, and never shows half a transaction, whatever fails', async () => {
    const db = await database(`
      create sequence ids start 1000;
      create table a (id int primary key, amount int, body text);
      create table b (id int primary key, amount int, body text) partition by hash (id);
      create table b0 partition of b for values with (modulus 2, remainder 0);
      create table b1 partition of b for values with (modulus 2, remainder 1);
      insert into a select g, 10, case when g % 20 = 0 then ${LARGE} end from generate_series(1, 200) g;
      insert into b select g, 10 from generate_series(201, 300) g;
      create publication pub for table a, b`);
    const row = (table, n) => `(select id from ${table} order by id offset ${n} % greatest((select count(*) from ${table}), 1) limit 1)`; // prettier-ignore
    const steps = {
      pay: (x, y, n) => `with paid as (update ${x} set amount = amount - 3 where id = ${row(x, n)} returning 1)
        insert into ${y} select nextval('ids'), 3 from paid`,
      move: (x, y, n) => `with gone as (delete from ${x} where id = ${row(x, n)} returning *)
        insert into ${y} select nextval('ids'), amount, body from gone`,
      rekey: (x, _, n) => `update ${x} set id = nextval('ids') where id = ${row(x, n)}`,
      grow: (x, _, n) => `update ${x} set body = ${LARGE} where id = ${row(x, n)}`,
      undo: (x) => `savepoint s; update ${x} set amount = 0; rollback to s`,
      refill: (x) => `lock ${x}; create temp table kept as table ${x}; truncate ${x};
        insert into ${x} table kept; drop table kept`,
    };
    const kinds = ['pay', 'pay', 'move', 'move', 'rekey', 'rekey', 'grow', 'undo', 'refill'];
    const step = fc
      .tuple(fc.constantFrom(...kinds), fc.constantFrom('a', 'b'), fc.constantFrom('a', 'b'), fc.nat(999))
      .map(([kind, ...operands]) => steps[kind](...operands));
    const transaction = fc
      .tuple(
        fc.array(step, { minLength: 1, maxLength: 4 }),
        fc.constantFrom('commit', 'commit', 'rollback'),
        fc.boolean(),
      )
      .map(([steps, end, waits]) => `begin; set local synchronous_commit = ${waits}; ${steps.join('; ')}; ${end}`);
    const transactions = fc.sample(transaction, { seed: 13, numRuns: 300 });

    let mirror = undefined;
    let committed = 0;
    /** Two writers go on for as long as `event` takes, and for some transactions more. */
    async function amidWrites(event) {
      let left = Infinity;
      const write = async () => {
        while (left-- > 0) {
          transactions.push(transactions.shift());
          // Truncating many times a second would spoil one copy after another.
          if (mirror?.status !== 'live' && transactions[0].includes('truncate')) continue;
          await db.sql(transactions[0]).then(
            () => committed++,
            () => sleep(10),
          );
        }
      };
      const writers = [write(), write()];
      const result = await event().finally(() => (left = 25));
      await Promise.all(writers);
      return result;
    }

    const [a, b, sums] = [new Cache(), new Cache(), new Set()];
    a.addIndex('amount', true);
    const sumOf = (cache) => cache.aggregate(null, Aggregators.sum('amount'));
    const look = () => sums.add(sumOf(a) + sumOf(b));
    for (const cache of [a, b]) cache.addListener(look);
    await db.sql(`alter system set deadlock_timeout = '10ms'`);
    await db.sql('select pg_reload_conf()');
    mirror = await amidWrites(() => db.mirror({ a, b }));
    const looking = setInterval(look, 1);
    onTestFinished(() => clearInterval(looking));

    const kill = (kind) => () => db.sql(`${KILL} and backend_type = '${kind}'`);
    const crash = () => db.server.crash().then(() => db.server.revive());
    const sync = () => mirror.sync();
    const killTwice = () => db.sql(KILL).then(() => sleep(90).then(() => db.sql(KILL)));
    for (const event of [sync, sync, kill('walsender'), sync, kill('client backend'), crash, sync, killTwice, sync]) {
      await amidWrites(event);
      await mirror.sync();
      expect(mirror.status).toBe('live');
      await db.expectEqual(a, 'a');
      await db.expectEqual(b, 'b');
    }
    expect(sums).toEqual(new Set([3000]));
    expect(committed).toBeGreaterThan(50);
    for (const { message } of db.errors) expect(message).toMatch(/not available|ended the stream|was rewritten/);
  });

  test('answers as stale while the server is down, and then tells only the difference', async () => {
    const db = await database(ITEMS);
    const { cache, heard } = heardCache();
    const proxy = await startProxy(db.config.port, onTestFinished);
    const connection = { ...db.config, port: proxy.port };
    const mirror = await db.mirror({ t: cache }, { connection });
    const kept = cache.get(3);
    heard.length = 0;
    proxy.down();
    await eventually(() => expect(mirror.status).toBe('stale'));
    const { refreshedAt } = mirror;
    await db.sql('delete from t where id = 1; update t set n = 0 where id = 2; insert into t values (4, 40)');
    const synced = mirror.sync();
    expect(cache.size).toBe(3);
    proxy.up();
    await synced;
    expect(heard.sort()).toEqual(['deleted 1', 'inserted 4', 'updated 2']);
    expect(cache.get(3)).toBe(kept);
    expect(mirror.refreshedAt).toBeGreaterThan(refreshedAt);
  });

  test('notices a silent connection, gives up a sync in a long outage, and recovers', async () => {
    const db = await database(ITEMS);
    const cache = new Cache();
    const proxy = await startProxy(db.config.port, onTestFinished);
    const connection = { ...db.config, port: proxy.port };
    // A busy machine can be silent for that long too.
    const mirror = await eventually(() => db.mirror({ t: cache }, { connection, timeoutMillis: 500 }));
    await eventually(() => expect(mirror.status).toBe('live'));
    db.errors.length = 0;
    await eventually(() => {
      proxy.silence();
      expect(db.errors.map(String).join()).toContain('did not answer within 500 ms');
    });
    proxy.down();
    await expect(mirror.sync()).rejects.toThrow('not available');
    await db.sql('delete from t');
    proxy.up();
    await eventually(() => expect(cache.size).toBe(0));
  });

  test('waits to start for a transaction that is writing, for longer than its timeout', async () => {
    const db = await database(ITEMS);
    const [cache, writer] = [new Cache(), await db.connect()];
    await writer.query('begin; delete from t where id = 1');
    const starting = db.mirror({ t: cache }, { timeoutMillis: 2000 });
    await sleep(2500);
    await writer.query('commit');
    await starting;
    expect(cache.size).toBe(2);
  });

  test('leaves no slot when it is closed while a copy waits for a transaction', async () => {
    const db = await database(ITEMS);
    const [mirror, writer] = [await db.mirror({ t: new Cache() }), await db.connect()];
    await writer.query('begin; insert into other values (1)');
    await db.sql(KILL);
    const waiting = `select from pg_stat_activity where backend_type = 'walsender' and wait_event = 'transactionid'`;
    await eventually(async () => expect(await db.sql(waiting)).toHaveLength(1));
    await mirror.close();
    await eventually(async () => expect(await db.slots()).toEqual([]));
  });

  test('reports its status and its age as metrics', async () => {
    const db = await database(ITEMS);
    const mirror = await db.mirror({ t: new Cache() });
    const reader = new (class extends MetricReader {
      onForceFlush = async () => undefined;
      onShutdown = async () => undefined;
    })();
    reportMetrics(mirror, new MeterProvider({ readers: [reader] }).getMeter('test'), { name: 't' });
    async function collect() {
      const [status, age] = (await reader.collect()).resourceMetrics.scopeMetrics[0].metrics;
      const { attributes } = status.dataPoints.find(({ value }) => value === 1);
      return { state: attributes['trl.cache.state'], age: age.dataPoints[0].value };
    }
    const syncedAt = Date.now();
    await mirror.sync();
    const live = await collect();
    expect(live.state).toBe('live');
    expect(live.age).toBeLessThanOrEqual((Date.now() - syncedAt) / 1000);
    await db.sql('drop publication pub');
    await expect(mirror.sync()).rejects.toThrow('no publication');
    const staleFor = (Date.now() - mirror.refreshedAt) / 1000;
    const stale = await collect();
    expect(stale.state).toBe('stale');
    expect(stale.age).toBeGreaterThanOrEqual(staleFor);
    await mirror.close();
    expect((await collect()).state).toBe('closed');
  });

  test('syncs with an asynchronous commit, past other tables and an open transaction', async () => {
    const db = await database(ITEMS);
    const [cache, open] = [new Cache(), await db.connect()];
    const mirror = await db.mirror({ t: cache });
    await db.sql('set local synchronous_commit = off; delete from t where id = 1');
    await db.sql('insert into other values (1)');
    await open.query('begin; alter table t add m int; delete from t');
    await Promise.all([mirror.sync(), mirror.sync()]);
    expect([cache.size, db.errors]).toEqual([2, []]);
  });

  test('lets the log go and sees new columns, with no sync and no write of its own tables', async () => {
    const db = await database(ITEMS);
    const cache = new Cache();
    const mirror = await db.mirror({ t: cache }, { timeoutMillis: 2000 });
    await db.sql('insert into other values (1)');
    const [[{ lsn }], now] = [await db.sql('select pg_current_wal_flush_lsn() as lsn'), Date.now()];
    const confirmed = 'select from pg_replication_slots where temporary and confirmed_flush_lsn >= $1';
    await eventually(async () => expect(await db.sql(confirmed, [lsn])).toHaveLength(1));
    await eventually(() => expect(mirror.refreshedAt).toBeGreaterThan(now));
    await db.sql('alter table t add m int default 1');
    await eventually(() => expect(cache.get(1).m).toBe(1));
  });

  test('does not hold up a server that shuts down', async () => {
    const db = await database(ITEMS);
    const mirror = await db.mirror({ t: new Cache() }, { timeoutMillis: 3_600_000 });
    await db.server.shutDown();
    await eventually(() => expect(mirror.status).toBe('stale'));
    await db.server.revive();
  });

  test('leaves no slot when it is disposed of, and fails the calls of sync', async () => {
    const db = await database(ITEMS);
    const cache = new Cache();
    const mirror = await db.mirror({ t: cache });
    const pending = expect(mirror.sync()).rejects.toThrow('closed');
    await mirror[Symbol.asyncDispose]();
    await pending;
    await expect(mirror.sync()).rejects.toThrow('closed');
    await eventually(async () => expect(await db.slots()).toEqual([]));
    expect([mirror.status, cache.size, db.errors]).toEqual(['closed', 3, []]);
  });
});
