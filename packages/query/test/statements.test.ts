import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { ParseError, compareValues, execute } from 'trl-cache';
import { RUNS, errorOf, mutated, resultOrOwnError } from './arbitraries.js';
import { TOWNS, setUp } from './towns.js';

describe('select', () => {
  it.each([
    ['select * from c where people > 20;', [TOWNS[0]]],
    ['SELECT name FROM c ORDER BY region DESC, people LIMIT 2 OFFSET 1', [{ name: 'Cedar' }, { name: 'Birch' }]],
    ['select key() as people from c order by people desc limit 1', [{ people: 5 }]],
    ['select t.place.height, key(), `a b` from c as t limit 1', [{ 'place.height': 5, 'key()': 1, 'a b': null }]],
    ["select t from c t where t.name = 'Dell' and key(t) = 4", [{ t: TOWNS[3] }]],
    ['select name from c limit 0', []],
    ['select name from c limit 99999999999999999999 offset 4', [{ name: 'Elm' }]],
    ['select distinct region from c', [{ region: null }, { region: 'north' }, { region: 'south' }]],
    ['select COUNT(), count(*), count(region) from c', [{ 'count()': 5, 'count(*)': 5, 'count(region)': 4 }]],
    [
      'select avg(people) as mean, min(name), max(name) from c',
      [{ mean: 16.25, 'min(name)': 'Ash', 'max(name)': 'Elm' }],
    ],
    ['select count() as n, sum(people) as s from c where false', [{ n: 0, s: null }]],
    [
      'select region from c group by region having sum(people) > 5 order by max(people)',
      [{ region: 'south' }, { region: 'north' }],
    ],
    ['select region as r, count() as n from c group by r having n < 2', [{ r: null, n: 1 }]],
    ['select distinct count() as n from c group by region order by n desc limit 2', [{ n: 2 }, { n: 1 }]],
    ['select count, sum from c limit 1', [{ count: null, sum: null }]],
  ])('runs %s', (text, rows) => expect(setUp().run(text)).toEqual(rows));

  it('groups a null value with the values whose keys are null', () => {
    expect(setUp([null, {}]).run('select a, b, count() as n from c group by a, b')).toEqual([
      { a: null, b: null, n: 2 },
    ]);
  });

  it('groups by many keys', () => {
    const row = { a: 1, b: 2, c: 3, d: 4, e: 5 };
    const rows = setUp([row, { ...row, e: 6 }, row, null, {}]).run(
      'select a, e, d, count() from c group by a, b, c, d, e',
    );
    expect(rows.map(Object.values)).toEqual([
      [null, null, null, 2],
      [1, 5, 4, 2],
      [1, 6, 4, 1],
    ]);
  });

  it('takes a Map of caches, and bindings for the limit', () => {
    const caches = new Map([['my towns', setUp().cache]]);
    expect(execute(caches, 'select name from `my towns` limit :n offset :n', { n: 1 })).toEqual([{ name: 'Birch' }]);
  });

  it('agrees with a plain model, with and without indexes', () => {
    const row = fc.record({ g: fc.constantFrom(null, 'x', 1), h: fc.boolean(), n: fc.option(fc.nat(9)) });
    const indexes = fc.subarray(['g', 'h', 'n']);
    const property = fc.property(
      fc.array(row, { maxLength: 40 }),
      indexes,
      fc.nat(9),
      fc.nat(4),
      (rows, paths, min, skip) => {
        const { run } = setUp(rows);
        if (paths.length > 0) run(`create index on c ${paths}`);
        const matching = rows.filter(({ n }) => n !== min);
        const sorted = matching.toSorted((x, y) => compareValues(y.n, x.n));
        expect(run('select g, h, n from c where n <> ?1 order by n desc limit 3 offset ?2', [min, skip])).toEqual(
          sorted.slice(skip, skip + 3),
        );
        const groups = [null, 1, 'x'].flatMap((g) =>
          [false, true].map((h) => {
            const members = matching.filter((other) => other.g === g && other.h === h);
            const numbers = members.map(({ n }) => n).filter((n) => n !== null);
            return { g, h, size: members.length, total: numbers.length ? numbers.reduce((x, y) => x + y) : null };
          }),
        );
        const text =
          'select g, h, count() as size, sum(n) as total from c where n <> ?1 group by g, h having size > ?2';
        expect(run(text, [min, skip])).toEqual(groups.filter(({ size }) => size > skip));
      },
    );
    fc.assert(property, { ...RUNS, numRuns: 300 });
  });
});

describe('a write', () => {
  it('inserts, replaces and deletes', () => {
    const { cache, run } = setUp();
    expect(run("insert into c key { id: 7 } value { name: 'Fir' }")).toBe(1);
    expect(run('insert into c key ?1 value ?2', [1, 'new'])).toBe(1);
    expect([cache.get({ id: 7 }), cache.get(1)]).toEqual([{ name: 'Fir' }, 'new']);
    expect(run('delete from c t where t.region is not null')).toBe(3);
    expect(run('delete from c')).toBe(3);
  });

  it('updates from the values as they were', () => {
    const { cache, run } = setUp([{ a: 1, b: 2, list: [1, 2], map: new Map([['x', 1]]), big: 2n ** 64n }]);
    const text =
      'update c set a = b, b = -(a + 1) * 2, none = missing + 1, x.y = key(), list.1 = 0, map.x = 5, big = big + 1';
    expect(run(text)).toBe(1);
    expect(cache.get(1)).toEqual({
      ...{ a: 2, b: -4, none: null, x: { y: 1 } },
      ...{ list: [1, 0], map: new Map([['x', 5]]), big: 2n ** 64n + 1n },
    });
  });

  it('updates a whole value, and keeps its expiry and the indexes', () => {
    let now = 0;
    const { cache, run } = setUp([1, 2], { ttl: 100, clock: () => now });
    run('create index on c value()');
    now = 60;
    expect(run('update c set value() = value() * 10 where value() = 2')).toBe(1);
    expect(run('select * from c where value() > 10')).toEqual([20]);
    now = 100;
    expect(cache.size).toBe(0);
  });

  it.each([
    ['update c set n = 10 / n', 'Division by zero'],
    ['update c set n = 1, m = text + 1', 'Arithmetic takes numbers'],
    ['update c set box.size = 2', 'Cannot set "size" of an instance of Box'],
    ['update c set list.length = 0', 'Cannot set "length"'],
    [`update c set n = 99999999999999999999${' * 99999999999999999999'.repeat(60)}`, 'at most 1000 digits'],
  ])('changes nothing when it fails: %#', (text, message) => {
    class Box {
      size = 1;
    }
    const values = () => [{ n: 1 }, { n: 0, text: 'x', box: new Box(), list: [1] }];
    const { cache, run } = setUp(values(), { freeze: false });
    const listener = vi.fn();
    cache.addListener(listener);
    expect(() => run(text)).toThrow(message);
    expect([cache.get(1), cache.get(2)]).toEqual(values());
    expect(listener).not.toHaveBeenCalled();
  });
});

describe('indexes and plans', () => {
  it('creates an ordered index for each path, which statements use', () => {
    const { cache, run } = setUp();
    expect(run('create index on c region, people')).toBeUndefined();
    expect([...cache.indexes].map((index) => index.ordered)).toEqual([true, true]);
    expect(run("explain plan for select * from c where region = 'north'").steps[0].index).toBe('region');
    expect(run('trace select name from c order by people limit 2').keysAfter).toBe(2);
    expect(run('drop index on c region')).toBeUndefined();
    expect(run("explain plan for delete from c where region = 'north'").steps[0].operation).toBe('scan');
  });

  it('creates none if one clashes', () => {
    const { cache, run } = setUp();
    cache.addIndex('people');
    expect(() => run('create index on c region, people')).toThrow('drop it first');
    expect(cache.indexes.size).toBe(1);
  });

  it('traces a write without making it', () => {
    const { cache, run } = setUp();
    expect(run('trace delete from c where people < 15').keysAfter).toBe(2);
    expect(cache.size).toBe(5);
  });
});

describe('a faulty statement', () => {
  it.each([
    ['selekt * from c', 1, 'Expected select, insert'],
    ['select * from d', 15, 'no cache named "d"'],
    ['select * from constructor', 15, 'no cache named'],
    ['select * from c; delete from c', 18, 'end of the statement'],
    ['select name, count() from c', 8, 'no one value in a group'],
    ['select distinct name from c order by people', 38, 'no one value in a group'],
    ['select * from c group by region', 17, 'cannot group'],
    ['select name, people as name from c', 24, 'Two columns'],
    ['select 1 from c', 8, 'a path or an aggregate'],
    ['select sum(name) from c', 8, 'Cannot add up name'],
    ['select sum(people), avg(name) from c group by region', 21, 'Cannot add up name'],
    ['select * from c where people + 1 > 2', 23, 'only update can'],
    ['select * from c offset 2', 17, "found 'offset'"],
    ['select * from c join d', 17, "found 'join'"],
    ['update c set people = 30 --10', 26, 'Put a space'],
    ['delete from c where people = --5', 30, 'Put a space'],
    ['delete from c wehre', 15, "Expected 'where'"],
    ['update c t set people = 1, t.people = 2', 28, '"people" is set twice'],
    ['select sum(max(people)) from c', 12, 'path of a property'],
    ['select * from c limit -1', 23, 'an integer, 0 or more'],
    [`select * from c order by ${'a,'.repeat(100)}a`, 226, 'at most 100'],
    ['insert into c key null value 1', 19, 'as a key'],
    ['update c set key().a = 1', 14, 'key cannot be changed'],
    ['update c set getName() = 1', 14, 'method cannot be set'],
  ])('is refused where the fault is: %#', (text, column, message) => {
    const error = errorOf(() => setUp().run(text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toContain(message);
    expect(error.column).toBe(column);
  });

  it('gives a result or one of our errors, and then has changed nothing', () => {
    const statements = fc.constantFrom(
      'select distinct t.name as n, place.height from c t where people in (1, ?1) order by n desc limit 2 offset 1',
      'select region, count(*), avg(people) as a from c group by region having max(people) > 1 order by a',
      "update c set people = people * 2 + 1, place.height = [name] where name like 'A%'",
      "insert into c key 9 value { name: 'Fir', since: date('2026-01-31') }",
      'explain plan for select * from c where key() between 1 and 3 order by name limit 1',
      'trace delete from c where region is null',
      'create index on c name, key()',
    );
    const pieces = [
      ...'(),.*;=`',
      'null',
      'count()',
      'sum(name)',
      'value()',
      '__proto__',
      '?1',
      '0',
      'distinct',
      'true',
    ];
    const property = fc.property(mutated(statements, pieces), (text) => {
      const { cache, run } = setUp();
      if (resultOrOwnError(() => run(text, [[1]])) === undefined) expect(cache.values(null, 'name')).toEqual(TOWNS);
    });
    fc.assert(property, { ...RUNS, numRuns: 4000 });
  });
});
