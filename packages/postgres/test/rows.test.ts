import pg from 'pg';
import { Cache } from '@trl/cache';
import { describe, expect, test } from 'vitest';
import { hasPostgres } from './servers.js';
import { LARGE, heardCache, useServer } from './support.js';

const database = useServer();
const PUBLISH = 'create publication pub for table t';
const ITEMS = `create table t (id int primary key, n int); insert into t values (1, 10), (2, 20), (3, 30); ${PUBLISH}`;
const partitioned = (viaRoot) => `
  create table t (id int primary key, n int, body text) partition by range (id);
  create table low partition of t for values from (0) to (100);
  create table high (body text, gone int, n int, id int not null); alter table high drop gone;
  alter table t attach partition high for values from (100) to (200);
  insert into t values (1, 1, ${LARGE}), (2, 2, 'b'), (101, 3, ${LARGE});
  ${PUBLISH} with (publish_via_partition_root = ${viaRoot})`;

/** Mirrors `t`. `follow` runs SQL and compares, and requires that no new copy was made; `recover` allows one. */
async function mirrored(definitions, overrides?, table = {}) {
  const db = await database(definitions, overrides);
  const { cache, heard } = heardCache();
  const mirror = await db.mirror({ t: { cache, ...table } });
  async function recover(text) {
    heard.length = 0;
    await db.sql(text);
    await mirror.sync();
    if (!table.map) await db.expectEqual(cache, 't');
    expect(db.errors).toEqual([]);
  }
  async function follow(text) {
    const slots = await db.slots();
    await recover(text);
    expect(await db.slots()).toEqual(slots);
  }
  return { ...db, cache, heard, mirror, follow, recover };
}

describe.skipIf(!hasPostgres)('a row', () => {
  const TYPES = `
    create type mood as enum ('sad', 'glad'); create domain score as int; create domain moment as timestamptz;
    create type pair as (a int, b text);
    create table t (id int primary key, big int8, price numeric(8, 2), ratio float8, flag bool, words text[],
      grid int[][], doc jsonb, raw json, at timestamptz, local timestamp, day date, span interval, bytes bytea,
      mood mood, moods mood[], score score, scores score[], moment moment, pair pair, spot point, code char(4),
      marked text, missing text, "__proto__" text, "Odd ""name""" text);
    insert into t values (1, 9007199254740993, 9.5, 0.1, true, '{a,"b,c",NULL}', '{{1,2},{3,4}}', '{"a": [1, null]}',
      'null', '2026-01-02 03:04:05.678+01', '2026-01-02 03:04:05', '2026-01-02', '1 day 2 hours', '\\x00ff', 'glad',
      '{sad}', 7, '{7}', '2026-01-02Z', '(1,x)', '(1,2)', 'ab', E'\\uFEFFé😀', null, 'own', '');
    ${PUBLISH}`;
  const parseLoudly = { getTypeParser: (oid) => (oid === 23 ? Number : (text) => `${oid}:${text}`) };

  test.for([
    ['by default', {}],
    ['with the type parsers of the connection', { types: parseLoudly }],
    ['with the settings of the session', { types: parseLoudly, options: '-c TimeZone=Asia/Tokyo -c DateStyle=German' }],
  ])('is what select * gives, copied or streamed, %s', async ([, overrides]) => {
    const { cache, heard, follow, recover, expectEqual } = await mirrored(TYPES, overrides);
    await expectEqual(cache, 't');
    await follow('update t set id = 2');
    expect(heard).toEqual(['deleted 1', 'inserted 2']);
    await follow('update t set id = 2');
    expect(heard).toEqual([]);
    await recover('alter table t alter big type int8');
    expect(heard).toEqual([]);
  });

  test('is parsed by the global parsers, which do not disturb the mirror', async () => {
    const originals = [20, 114, 16].map((oid) => [oid, pg.types.getTypeParser(oid)]);
    try {
      for (const [oid] of originals) pg.types.setTypeParser(oid, oid === 20 ? BigInt : String);
      const { cache, follow } = await mirrored(`create table t (id int8 primary key); ${PUBLISH}`);
      await follow('insert into t values (9007199254740993), (2); delete from t where id = 2');
      expect(cache.keySet()).toEqual([9007199254740993n]);
    } finally {
      for (const [oid, parser] of originals) pg.types.setTypeParser(oid, parser);
    }
  });

  test('has its generated columns, also those of a large value that was left alone', async () => {
    const { follow } = await mirrored(`
      create table t (id int primary key, total numeric(8, 1) generated always as ("Unit price" * n) stored,
        "Unit price" numeric, n int, body text, size int generated always as (length(body) + n) stored,
        place text, words tsvector generated always as (to_tsvector('simple', place)) stored);
      insert into t (id, "Unit price", n, body) values (1, 1.26, 2, ${LARGE}); ${PUBLISH}`);
    await follow(`update t set n = 3; insert into t (id, n, place) values (2, 1, 'a "b" \\ c''s')`);
    await follow('insert into t (id, n, body) select g, g, g from generate_series(10, 1500) g');
  });

  test.for(['default', 'full', 'using index by_code'])(
    'keeps a large value through updates of other columns and of the key, with replica identity %s',
    async (identity) => {
      const { cache, follow } = await mirrored(`
        create table t (id int primary key, code text not null, n int, body text, doc jsonb);
        create unique index by_code on t (code); alter table t replica identity ${identity};
        insert into t values (1, 'a', 0, ${LARGE}, to_jsonb(${LARGE})); ${PUBLISH}`);
      await follow('update t set n = 1');
      await follow(`update t set id = 2; update t set code = 'b'; update t set n = 2`);
      await follow(`insert into t values (3, 'c', 0, ${LARGE}); update t set id = id + 10; update t set doc = null`);
      await follow('delete from t where id = 12');
      expect(cache.keySet()).toEqual([13]);
    },
  );

  test('is copied again if an unusually short value was stored apart, but only once', async () => {
    const names = Array.from({ length: 40 }, (_, i) => `c${i}`);
    const { follow, recover } = await mirrored(`
      create table t (id int primary key, n int, ${names.map((name) => `${name} text`)});
      insert into t values (1, 0, ${names.map(() => `left(${LARGE}, 200)`)}); ${PUBLISH}`);
    await recover('update t set n = 1');
    await follow('update t set n = 2');
  });

  test('goes whole through key and map, though the change has only a part of it', async () => {
    const { cache, heard, follow } = await mirrored(
      `create table t (id int primary key, code text, n int, body text);
      insert into t values (1, 'a', 1, ${LARGE}), (2, 'b', 2, ''); ${PUBLISH}`,
      {},
      { key: (row) => row.code, map: (row) => row.n + row.body.length },
    );
    await follow('update t set n = 5, id = 7 where id = 1');
    expect([cache.get('a'), heard]).toEqual([32_005, ['updated a']]);
    await follow(`update t set code = translate(code, 'ab', 'ba')`);
    expect([cache.get('a'), cache.get('b')]).toEqual([2, 32_005]);
    await follow('delete from t where id = 7');
    expect(heard).toEqual(['deleted b']);
  });

  test('has an object for its key if the primary key has several columns', async () => {
    const { cache, follow } = await mirrored(`
      create table t (id int, shop text, n int, primary key (shop, id) include (n));
      insert into t values (1, 'a'), (2, 'a'); ${PUBLISH}`);
    await follow(`update t set shop = 'b' where id = 1; delete from t where id = 2`);
    expect(cache.keySet()).toEqual([{ shop: 'b', id: 1 }]);
  });

  test.for([
    ['bytea', `'\\x01'`, `'\\x02'`, (row) => row.id.toString('hex')],
    ['date', `'2026-01-01'`, `'2026-01-02'`],
    ['int[]', `'{1}'`, `'{1,2}'`],
    ['jsonb', `'{"a": 1}'`, `'{"a": 2}'`],
    ['numeric', '1.0', '1.00'],
  ])('is found again by a primary key of %s', async ([type, first, second, key]) => {
    const { follow } = await mirrored(
      `create table t (id ${type} primary key, n int); insert into t values (${first}); ${PUBLISH}`,
      {},
      { key },
    );
    for (const change of ['update t set n = 1', `update t set id = ${second}`, 'delete from t']) await follow(change);
  });

  test('needs no primary key, given a key function and the whole old row', async () => {
    const { follow } = await mirrored(
      `create table t (id int, n int); alter table t replica identity full; insert into t values (1), (2); ${PUBLISH}`,
      {},
      { key: (row) => row.id },
    );
    await follow('update t set n = 1 where id = 1; delete from t where id = 2');
  });
});

describe.skipIf(!hasPostgres)('a commit', () => {
  test('is in all its caches before a listener hears of its net changes', async () => {
    const db = await database(`${ITEMS}; create table u (id int primary key); alter publication pub add table u`);
    const [t, u, seen] = [new Cache(), new Cache(), []];
    const mirror = await db.mirror({ t, [`${db.schema}.u`]: u });
    for (const cache of [t, u]) cache.addListener(({ type }) => seen.push([type, t.get(1).n, u.size]));
    await db.sql(`update t set n = 0 where id = 1; insert into u values (1), (2); delete from u where id = 2;
      update t set n = 11 where id = 1`);
    await mirror.sync();
    expect(seen).toEqual([
      ['updated', 11, 1],
      ['inserted', 11, 1],
    ]);
  });

  test('may truncate a table and fill it again', async () => {
    const { heard, follow } = await mirrored(ITEMS);
    await follow('insert into t values (9, 9); truncate t; insert into t values (1, 10), (2, 0)');
    expect(heard.sort()).toEqual(['deleted 3', 'updated 2']);
  });

  test('may shift a deferrable key through the values of other rows', async () => {
    const { follow } = await mirrored(
      `${ITEMS.replace('primary key', 'primary key deferrable')}; alter table t replica identity full`,
    );
    await follow('update t set id = id + 1');
    await follow('set constraints all deferred; insert into t values (2, 0); delete from t where n = 10');
    await follow('update t set n = 0; update t set id = 6 - id');
  });

  test.for([false, true])('may touch partitions, with publish_via_partition_root = %s', async (viaRoot) => {
    const { follow, recover } = await mirrored(partitioned(viaRoot));
    await follow('update t set n = n + 1; insert into high (id, n) values (150, 1)');
    await follow('update t set id = 120 where id = 1; delete from low');
    await recover('alter table t replica identity full');
    await follow('update t set id = 121 where id = 120; insert into t values (5)');
    await recover('truncate low');
    await recover('create table top partition of t for values from (200) to (300); insert into t values (250)');
    await recover('alter table t detach partition high');
    await recover('truncate t');
  });

  test('may touch a table that inherits from the mirrored one', async () => {
    const { follow } = await mirrored(`create table t (id int primary key, n int);
      create table heir (extra text, primary key (id)) inherits (t); insert into heir values (1, 1); ${PUBLISH}`);
    await follow(`insert into t values (2, 2); update t set n = 5; insert into heir values (3, 3, 'x')`);
  });
});

describe.skipIf(!hasPostgres)('what the stream does not tell', () => {
  test.for([
    'alter table t add note text default 7',
    'alter table t add note text; update t set note = 1 where id = 1',
    'alter table t drop n',
    'alter table t rename n to m',
    'alter table t alter n type int using n + 1',
    'alter table t drop n; alter table t add n int',
    'alter publication pub drop table t; delete from t where id = 1; alter publication pub add table t',
    `alter publication pub set (publish = ''); delete from t; alter publication pub set (publish = 'insert, update, delete, truncate')`,
    'create table u (id int primary key); drop table t; alter table u rename to t; alter publication pub add table t',
  ])('is in the cache after sync: %s', async (change) => {
    const { recover } = await mirrored(ITEMS);
    await recover(change);
  });

  test.for([
    ['all tables', 'int', 'alter table t set unlogged; delete from t where id = 1; alter table t set logged'],
    [
      'all tables',
      'text',
      'truncate t; alter table t set unlogged; insert into t values (4); alter table t set logged',
    ],
    [
      'tables in schema current_schema',
      'text',
      `alter table t set schema public; delete from public.t where id = 1;
      do $$ begin execute 'alter table public.t set schema ' || current_schema; end $$`,
    ],
  ])('includes what a table did while it was out of a publication for %s (%s)', async ([scope, type, change]) => {
    const { recover, follow } = await mirrored(
      ITEMS.replace('n int', `n ${type}`).replace('for table t', `for ${scope}`),
    );
    await recover(change);
    await follow(type === 'text' ? 'truncate t' : 'delete from t');
  });

  test('includes the new name of an enum label', async () => {
    const { recover } = await mirrored(`create type mood as enum ('sad');
      create table t (id int primary key, mood mood); insert into t values (1, 'sad'); ${PUBLISH}`);
    await recover(`alter type mood rename value 'sad' to 'blue'`);
  });

  test('does not include upkeep, which costs no new copy', async () => {
    const { follow } = await mirrored(ITEMS);
    await follow('vacuum full analyze t');
    await follow('create index on t (n); create table u (); alter publication pub add table u; update t set n = 0');
  });
});
