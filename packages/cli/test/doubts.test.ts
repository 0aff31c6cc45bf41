import { expect, test } from 'vitest';
import { file, trl } from './harness.js';

const cars = file(
  'c.json',
  JSON.stringify([
    { Origin: 'USA', price: '12', year: 1970, maker: { name: 'A' }, parts: [{ sku: 'a' }], tags: ['x'], none: null },
    { Origin: 'Japan', price: null, year: '1971', 'US Gross': 1 },
  ]),
);
const warningsOf = async (statement) => {
  const { code, err } = await trl(['query', cars, statement]);
  expect(code).toBe(0);
  return err;
};

test.each([
  ["select * from c where origin = 'USA'", 'No row has origin. The nearest name is Origin.'],
  ["delete from c t where t.orign <> 'USA'", 'No row has orign. The nearest name is Origin.'],
  ['select max(maker.nme) from c', 'No row has maker.nme. The nearest name is maker.name.'],
  ['select * from c order by us_gross', 'No row has us_gross. The nearest name is `US Gross`.'],
  ["select * from c where some(parts, SKU = 'a')", 'No row has parts.SKU. The nearest name is parts.sku.'],
  ['select each(parts, sk) from c', 'No row has parts.sk.'],
  ['select * from c where price > 10', 'price is compared with a number, but holds only strings.'],
  ['select * from c where 10 < price', 'price is compared with a number'],
  ['select * from c where price > 5 * 2', 'price is compared with a number'],
  ["select * from c where price in ('1', 2)", 'price is compared with a number'],
  ["select * from c where year > date('1970-01-01')", 'with a date, but holds only numbers and strings.'],
  ["select * from c where tags = 'x'", 'holds only lists'],
  ["select * from c where key() = '1'", 'key() is compared with a string'],
  ["select * from c where Origin contains 'US'", 'Origin is never a list'],
])('%s gives one warning', async (statement, warning) => {
  const err = await warningsOf(statement);
  expect(err).toContain(warning);
  expect(err).toMatch(/^trl: warning: .*\n$/);
});

test.each([
  "select Origin as o, count(*) as n from c where year > 1 or none = 1 or 'x' in tags group by o having n > 0 order by n",
  "select t, Origin.length, Origin.trim().length, tags.0 from c t where tags = ['x'] or price is null",
  "update c set fresh = 1 where tags contains any ('x') and value(maker).name like 'A%'",
  'insert into c key 9 value { path: 1 }',
])('%s gives none', async (statement) => expect(await warningsOf(statement)).toBe(''));

test('a statement may open with a comment', async () => {
  expect((await trl(['query', cars, '-- all of them\ndelete from c'])).out).toBe('2\n');
});

test('a script skips comments, also over several lines', async () => {
  const input = '-- start\n/*\ndelete from c\n*/\ndelete from c /* but\nonly */ where year = 1970 -- one\n';
  expect(await trl(['repl', cars], { input })).toMatchObject({ code: 0, out: '1\n' });
  expect(await trl(['repl', cars], { input: '/* open\ndelete from c' })).toMatchObject({ code: 1, out: '' });
});
