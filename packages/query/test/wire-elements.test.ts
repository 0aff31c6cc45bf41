import { readFileSync } from 'node:fs';
import { Extractors, orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { decodeFilter, decodeOrder, encodeFilter, encodeOrder } from '@trl/query';
import { LimitError, NameAndTypeMappings } from '@trl/terms';
import { describe, expect, test } from 'vitest';

const { each, identity } = Extractors;

test('version 2 of the wire format is read and written as it always was', () => {
  const filters = [
    Filters.any(
      Filters.startsWith('name', '50%_'),
      Filters.startsWith('name', 'são', true),
      Filters.search('name', 'sao PAUL'),
    ),
    Filters.some('lines', Filters.equal('sku', 'a').and(Filters.every('parts', Filters.greater(identity(), 1)))),
    Filters.contains(each('order.lines', each('parts', 'id')), [1, 2]),
  ];
  const lines = readFileSync(new URL('fixtures/filters-v2.trl', import.meta.url), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1);
  expect(lines.map((line, i) => decodeFilter(line).equals(filters[i]))).toEqual([true, true, true]);
  expect(filters.map((filter) => encodeFilter(filter).trim())).toEqual(lines);
});

test('an order by each travels', () => {
  const order = orderBy(each('lines', 'qty'), 'desc');
  expect(decodeOrder(encodeOrder(order)).equals(order)).toBe(true);
});

test('a name that a caller mapped before version 2 is still theirs', () => {
  class Search {
    evaluateEntry = () => true;
  }
  const mappings = new NameAndTypeMappings().mapType('search', Search, { deconstruct: () => [] });
  expect(decodeFilter(encodeFilter(new Search(), { mappings }), { mappings })).toBeInstanceOf(Search);
  expect(decodeFilter('root: some; some => not(each); each => never();').evaluate(1)).toBe(true);
});

test.each([
  ['search("a",null)', /must be a string/],
  ['startsWith("a","b","true")', /ignoreCase/],
  ['some("a","b")', /Expected a filter/],
  ['every("a",limit(always(),2))', /LimitFilter cannot be part/],
  ['isNull(each("a"))', /takes 2 arguments/],
])('%s is refused', (term, message) => {
  expect(() => decodeFilter(`root: ${term};`)).toThrow(message);
});

describe('untrusted text', () => {
  const nested = (depth) => `${'some("a",'.repeat(depth)}always()${')'.repeat(depth)}`;
  const pair = 'multi(identity(),identity())';

  test.each([
    'some("pop()",always())',
    'every("a",isNull("pop()"))',
    'some("a",regex("b",regexp("x","")))',
    'some("a",priority(always(),object<schedulingPriority>("first")))',
    'isNull(each("pop()","a"))',
    'isNull(each("a","b.pop()"))',
    'isNull(each("a",reflection("pop")))',
    nested(6),
    `isNull(each("a",conditional(${nested(5)},"b")))`,
    `some(${pair},always())`,
    `some(each("a",${pair}),always())`,
    `isNull(each(key(${pair}),"a"))`,
    `isNull(chained((${pair},"0",each(identity(),"a"))))`,
    `isNull(chained(${pair},conditional(not(some(identity(),never())),"a")))`,
  ])('needs trust for %s', (term) => {
    expect(() => decodeFilter(`root: ${term};`)).toThrow(/trusted: true/);
    expect(() => decodeFilter(`root: ${term};`, { trusted: true })).not.toThrow();
  });

  test.each([
    nested(5),
    `some("a",equal(${pair},(1,1)))`,
    `isNull(each("a",${pair}))`,
    `all(isNull(${pair}),${nested(1)})`,
  ])('may say %s', (term) => {
    expect(encodeFilter(decodeFilter(`root: ${term};`)).trim()).toBe(`root: ${term};`);
  });

  test('cannot grow by rules inside some', () => {
    const rules = Array.from({ length: 40 }, (_, i) => `a${i} => all(a${i + 1},not(a${i + 1}));`).join('');
    expect(() => decodeFilter(`root: some("a",a0); ${rules} a40 => always();`)).toThrow(LimitError);
  });
});
