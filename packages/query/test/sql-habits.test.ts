import { describe, expect, it } from 'vitest';
import { ParseError, parseFilter, where } from 'trl-cache';
import { errorOf } from './arbitraries.js';
import { TOWNS, setUp } from './towns.js';

const names = (...list) => list.map((name) => ({ name }));

function expectRefusal(text, message) {
  const { cache, run } = setUp();
  const error = errorOf(() => run(text, [1]));
  expect(error).toBeInstanceOf(ParseError);
  expect(error.message).toContain(message);
  expect(cache.values(null, 'name')).toEqual(TOWNS);
}

describe('a form from SQL', () => {
  it.each([
    ['select count(distinct region), count(1) from c', [{ 'count(distinct region)': 2, 'count(1)': 5 }]],
    ['select COUNT(DISTINCT(region)) as n from c where false', [{ n: 0 }]],
    ['select count(distinct) from c', [{ 'count(distinct)': 0 }]],
    [
      'select region, count(distinct people) as n from c group by 1 order by 2 desc, 1',
      [
        { region: 'north', n: 2 },
        { region: null, n: 1 },
        { region: 'south', n: 1 },
      ],
    ],
    ['select name as people, people as name from c order by 1 desc limit 1', [{ people: 'Elm', name: null }]],
    ['select name from c order by people nulls last', names('Dell', 'Birch', 'Cedar', 'Ash', 'Elm')],
    ['select name from c order by people desc nulls first limit 2', names('Elm', 'Ash')],
    ['select distinct region from c order by 1 NULLS LAST limit 1', [{ region: 'north' }]],
    ['select name as "Full name" from c order by "Full name" desc limit 1', [{ 'Full name': 'Elm' }]],
    ["-- it's first\nselect /* ?9, 'x */ name from c--the cache\r\nlimit/**/1; -- done", names('Ash')],
    ["select name from c where name in ('-- a', '/* b */', 'Ash') and `--` is null", names('Ash')],
  ])('runs %j', (text, rows) => expect(setUp().run(text)).toEqual(rows));

  it('adds up each distinct value once', () => {
    const { run } = setUp([1, 1, 4, null].map((n) => ({ n })));
    expect(run('select sum(distinct n) as s, avg(distinct n) as a, sum(n) as every from c')).toEqual([
      { s: 5, a: 2.5, every: 6 },
    ]);
  });

  it.each([
    ['select name from c order by 2', 'from 1 to 1'],
    ['select name from c group by 0', 'from 1 to 1'],
    ['select * from c order by 1', 'path of a property'],
    ['select count() from c group by 1', 'by an aggregate'],
    ['select sum(distinct name) from c', 'Cannot add up'],
    ['select name from c order by name nulls', "'first' or 'last'"],
    ["select * from c where lower(name) = 'ash'", 'ilike'],
    ["delete from c /* where name = 'Ash'", 'closing */'],
    ['delete from c /*/', 'closing */'],
    ["delete from c where people > 1--1 and name = 'Ash'", 'Put a space'],
    ['update c set people = people --?1 where false', 'Put a space'],
    ['/* one\ntwo */ selekt', 'line 2, column 8'],
  ])('refuses %j', expectRefusal);

  it('does not let a value go astray in a comment', () => {
    expect(String(where`a = ${1} -- ?7`)).toBe('a = 1');
    expect(() => where`a = 1 -- and b = ${2}`).toThrow('inside a comment');
  });
});

describe('a name in double quotes', () => {
  it.each([
    `delete from c where "name" <> 'Ash'`,
    `delete from c where 'Ash' <> ("name")`,
    `delete from c where "name" <> "Ash"`,
    `delete from c where "name" is not null`,
    `delete from c where "name" not in ('Ash', ?1)`,
    `delete from c where not "name" search 'Ash'`,
    `update c set people = 0 where "name" not like 'A%'`,
    `select * from c where "name" not between -1 and 1 + 1`,
    `select * from c where "name" > date('2026-01-01')`,
    `select * from c where some(lines, "name" <> 1)`,
    `select "name" from c`,
    `select * from c order by "name"`,
    `update c set "name" = 1`,
  ])('is refused in %s', (text) => expectRefusal(text, 'write `name`'));

  it('is still a string beside a property or a binding', () => {
    const text = `name = "Ash" and "Ash" = name and ?1 = "admin" and "admin" in (?1) and 'a' = 'a'`;
    expect(parseFilter(text, ['admin']).evaluate({ name: 'Ash' })).toBe(true);
  });
});

describe('the name of the cache before a property', () => {
  it.each([
    "delete from c where c.name <> 'Ash'",
    "delete from c t where C.name <> 'Ash'",
    'update c set c.people = 0',
    'update c set people = c.people + 1',
    'select c.name from c',
    'select count() from c group by c.region',
    'explain plan for select * from c order by c.place.height',
  ])('is refused in %s', (text) => expectRefusal(text, 'that alias: c as'));

  it('is a path where the data says so, at each call', () => {
    const text = "select key() from c where c.name = 'x'";
    expect(setUp([{ name: 'x' }, { c: { name: 'x' } }]).run(text)).toEqual([{ 'key()': 2 }]);
    expect(() => setUp([{ name: 'x' }]).run(text)).toThrow('alias');
    for (const values of [[], [{ other: 1 }], [{ name: 'x', c: null }]]) expect(setUp(values).run(text)).toEqual([]);
    expect(setUp().run("select * from c where value().c.name = 'Ash'")).toEqual([]);
  });
});
