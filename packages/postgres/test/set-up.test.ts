import { inspect } from 'node:util';
import pg from 'pg';
import { Cache } from '@trl/cache';
import { mirrorPostgres } from '@trl/postgres';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hasPostgres } from './servers.js';
import { eventually, useServer } from './support.js';

const database = useServer({ max_replication_slots: 2, max_wal_senders: 3 });
const TABLE = 'create table t (id int primary key, n int); insert into t values (1, 1), (2, 1);';
const PUBLISH = 'create publication pub for table t';
const failureOf = (promise) => promise.then(() => expect.unreachable(), (error) => error); // prettier-ignore

describe.skipIf(!hasPostgres)('a wrong set-up', () => {
  test.for([
    ['no publication "pub"', TABLE],
    ['leaves out "test', `${TABLE} create publication pub`],
    ['leaves out rows', `${TABLE} ${PUBLISH} where (id > 1)`],
    ['leaves out columns', `${TABLE} ${PUBLISH} (id)`],
    ['leaves out delete and truncate', `${TABLE} ${PUBLISH} with (publish = 'insert, update')`],
    ['replica identity', `${TABLE} alter table t replica identity nothing; ${PUBLISH}`],
    ['deferrable', `${TABLE.replace('key', 'key deferrable')} ${PUBLISH}`],
    [
      'under the name of a table that it is a partition of',
      `create table p (id int primary key) partition by list (id); create table t partition of p default;
      create publication pub for table p with (publish_via_partition_root)`,
    ],
  ])('is refused with a command that mends it: %s', async ([cause, definitions]) => {
    const db = await database(definitions);
    const cache = new Cache();
    const { message } = await failureOf(db.mirror({ t: cache }));
    expect(message).toContain(cause);
    expect([cache.size, await db.slots()]).toEqual([0, []]);
    await db.sql(message.split(/run: /i)[1]);
    const mirror = await db.mirror({ t: cache });
    await db.sql('delete from t where id = 1');
    await mirror.sync();
    await db.expectEqual(cache, 't');
  });

  test('of a role is mended step by step, and no error has its password', async () => {
    const db = await database(`${TABLE} ${PUBLISH}; alter table t enable row level security;
      create role "the reader" login password 's3cret/x'`);
    const url = (password) => `postgres://the%20reader:${password}@127.0.0.1:${db.config.port}/postgres`;
    const start = (connection) => db.mirror({ [`${db.schema}.t`]: new Cache() }, { connection });
    for (const cause of ['may not read', 'Row-level security', 'may not replicate']) {
      const error = await failureOf(start(url('s3cret%2Fx')));
      expect(error.message).toContain(cause);
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain('s3cret');
      await db.sql(error.message.split('Run: ')[1]);
    }
    const wrong = [url('s3cret'), url('s3cret/x'), url('s3cret#x'), `${url('s3cret')}`.replace('@', '@[')];
    for (const connection of [...wrong, 'password=s3cret', { ...db.config, password: 's3cret' }]) {
      expect(inspect(await failureOf(start(connection)), { depth: 9, showHidden: true })).not.toContain('s3cret');
    }
    expect((await start(url('s3cret%2Fx'))).status).toBe('live');
  });

  test.for([
    ['There is no table "t"', 'create table "T" ()'],
    ['is not a table', 'create view t as select 1'],
    ['SET LOGGED', 'create unlogged table t (id int primary key)'],
    ['has no primary key. Run: ALTER TABLE', `create table t (id int); ${PUBLISH}`],
  ])('is named: %s', async ([cause, definitions]) => {
    const db = await database(definitions);
    await expect(db.mirror({ t: new Cache() })).rejects.toThrow(cause);
  });

  test('of keys leaves every cache as it was', async () => {
    const db = await database(`${TABLE} ${PUBLISH}`);
    const [first, cache] = [new Cache(), new Cache()];
    const tables = { [`${db.schema}.t`]: first, t: { cache, key: (row) => row.n } };
    await expect(db.mirror(tables)).rejects.toThrow('Two rows have the key 1');
    expect([first.size, cache.size, await db.slots()]).toEqual([0, 0, []]);
  });

  test.for([
    ['int8', '9007199254740992', '9007199254740993'],
    ['timestamptz', `'2026-01-01 00:00:00.0001Z'`, `'2026-01-01 00:00:00.0002Z'`],
  ])('of a parser that makes one key of two is noticed: %s', async ([type, first, second]) => {
    const types = { getTypeParser: (oid) => (oid === 20 ? Number : pg.types.getTypeParser(oid)) };
    const db = await database(`create table t (id ${type} primary key); insert into t values (${first}); ${PUBLISH}`, {
      types,
    });
    const mirror = await db.mirror({ t: new Cache() });
    await db.sql(`insert into t values (${second})`);
    await expect(mirror.sync()).rejects.toThrow('Two rows have the key');
  });

  test.for([
    ['needs Postgres 15 or later, but the server is version 14', `current_setting(text) returns text return '140011'`],
    ['is a standby', 'pg_is_in_recovery() returns bool return true'],
  ])('of the kind of server is named: %s', async ([cause, standIn]) => {
    const db = await database(`${TABLE} ${PUBLISH}; create function ${standIn}`);
    const connection = { ...db.config, options: `-c search_path=${db.schema},pg_catalog` };
    await expect(db.mirror({ t: new Cache() }, { connection })).rejects.toThrow(cause);
  });

  test('of the server is named', async () => {
    const db = await database(`${TABLE} ${PUBLISH}`);
    const start = () => db.mirror({ t: new Cache() });
    const mirrors = [await start(), await start()];
    await expect(start()).rejects.toThrow(/no free replication slot.*SET max_replication_slots/);
    for (const mirror of mirrors) await mirror.close();
    for (const [settings, cause] of [
      [{ max_wal_senders: 0 }, 'SET max_wal_senders'],
      [{ wal_level: 'replica' }, 'SET wal_level = logical'],
    ]) {
      await db.server.shutDown();
      await expect(start()).rejects.toThrow('Postgres is not available');
      await db.server.revive(settings);
      await expect(start()).rejects.toThrow(cause);
    }
    await db.server.shutDown();
    await db.server.revive();
  });

  test('that comes later makes the mirror stale and fails sync, until it is mended', async () => {
    const db = await database(`${TABLE} ${PUBLISH}`);
    const cache = new Cache();
    const mirror = await db.mirror({ t: cache });
    await db.sql('alter publication pub drop table t; delete from t');
    await expect(mirror.sync()).rejects.toThrow('leaves out');
    expect([mirror.status, cache.size, db.errors[0].message]).toEqual(['stale', 2, expect.stringContaining('leaves')]);
    await db.sql('alter publication pub add table t');
    await mirror.sync();
    expect([mirror.status, cache.size]).toEqual(['live', 0]);
  });

  test('of keys that comes later keeps that whole commit out', async () => {
    const db = await database(`${TABLE} update t set n = id; ${PUBLISH}`);
    const [byId, cache] = [new Cache(), new Cache()];
    const mirror = await db.mirror({ [`${db.schema}.t`]: byId, t: { cache, key: (row) => row.n } });
    await db.sql('insert into t values (3, 1)');
    await eventually(() => expect(db.errors[0]?.message).toContain('Two rows have the key 1'));
    expect([mirror.status, byId.size, cache.get(1).id]).toEqual(['stale', 2, 1]);
  });
});

describe.skipIf(!hasPostgres)('a right set-up', () => {
  test('may have names that need quoting', async () => {
    const db = await database(`create schema "A ""b"; create table "A ""b"."it's.a; --" (id int primary key);
      create publication "It's, ""x""" for tables in schema "A ""b"`);
    const cache = new Cache();
    const mirror = await db.mirror({ [`A "b.it's.a; --`]: cache }, { publication: `It's, "x"` });
    await db.sql(`insert into "A ""b"."it's.a; --" values (1)`);
    await mirror.sync();
    expect(cache.keySet()).toEqual([1]);
  });

  test("may be a pool's options, with limits on queries, and a publication of all tables", async () => {
    const db = await database(`${TABLE} create publication pub for all tables`);
    const { options } = new pg.Pool({ ...db.config, query_timeout: 1, idle_in_transaction_session_timeout: 1 });
    const cache = new Cache();
    const mirror = await db.mirror({ t: cache }, { connection: options });
    await db.sql('delete from t where id = 1');
    await mirror.sync();
    expect([cache.keySet(), db.errors]).toEqual([[2], []]);
  });
});

describe('before anything is connected', () => {
  const cache = new Cache();
  const connection = { stream: () => expect.unreachable() };
  const good = { connection, publication: 'pub', tables: { t: cache } };

  test.for([
    [{ connection: undefined }, 'connection must be'],
    [{ connection: { ...connection, query() {} } }, 'rather than a client or a pool'],
    [{ publication: '' }, 'publication must be'],
    [{ tables: {} }, 'a cache for each table'],
    [{ tables: { t: new Map() } }, 'Expected a Cache'],
    [{ tables: { 'a.': cache } }, "A table's name"],
    [{ tables: { t: cache, u: { cache } } }, 'need a cache each'],
    [{ tables: { t: { cache, key: 'id' } } }, 'key must be a function'],
    [{ tables: { t: new Cache({ ttl: 5 }) } }, 'would not be complete'],
    [{ timeoutMillis: 0 }, 'timeoutMillis must be'],
  ])('bad options are refused: %o', async ([options, cause]) => {
    await expect(mirrorPostgres({ ...good, ...options })).rejects.toThrow(cause);
  });

  test('a peer that is too old is named', async () => {
    vi.doMock('pg-logical-replication', () => ({ PgoutputPlugin: undefined }));
    onTestFinished(() => vi.doUnmock('pg-logical-replication'));
    await expect(mirrorPostgres(good)).rejects.toThrow('npm install pg@8 pg-logical-replication@2');
  });
});
