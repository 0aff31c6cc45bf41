import { Cache } from '@trl/cache';
import { Extractors, orderBy } from '@trl/extractors';
import { Filters, PriorityFilter, QueryTimeoutError } from '@trl/filters';
import { describe, expect, test } from 'vitest';

const { each, identity } = Extractors;
const { some, every, equal, greater, less } = Filters;

/** Order n has the lines (a n, qty n) and (b n, qty n + 5000). */
function orders(...indexes) {
  const cache = new Cache();
  const linesOf = (n) => [
    { sku: `a${n}`, qty: n },
    { sku: `b${n}`, qty: n + 5000 },
  ];
  cache.putAll(Array.from({ length: 1000 }, (_, n) => [n, { lines: linesOf(n) }]));
  for (const [extractor, options] of indexes) cache.addIndex(extractor, options);
  return cache;
}

const indexed = () => orders([each('lines', 'sku'), { text: true }], [each('lines', 'qty'), { ordered: true }]);
const leavesOf = (step) => (step.steps.length > 0 ? step.steps.flatMap(leavesOf) : [`${step.operation} ${step.index}`]);

test('some and every fail on what is no array or Set, and every passes an empty one', () => {
  const values = [[], new Set(), [1], new Set([1, 2]), [2], null, '1', 1, { 0: 1, length: 1 }, new Map([[1, 1]])];
  const passing = (quantifier) =>
    values.filter((value) => quantifier(identity(), equal(identity(), 1)).evaluate(value));
  expect(passing(some)).toEqual([[1], new Set([1, 2])]);
  expect(passing(every)).toEqual([[], new Set(), [1]]);
});

test('each reads from every element, and gives null for what has none', () => {
  const skus = each('lines', 'sku');
  expect(skus.extract({ lines: [{ sku: 'a' }, {}, null] })).toEqual(['a', null, null]);
  expect(skus.extract({ lines: new Set([{ sku: 'a' }]) })).toEqual(['a']);
  expect([skus.extract({ lines: 'ab' }), skus.extract({}), skus.extract(null)]).toEqual([null, null, null]);
  expect([skus.equals(each('lines', 'getSku()')), skus.equals(each('lines', 'qty'))]).toEqual([true, false]);
});

test('an element has no key', () => {
  const entry = { key: 7, value: [7] };
  expect(some(identity(), Filters.isNull(Extractors.key())).evaluateEntry(entry)).toBe(true);
  expect(each(identity(), Extractors.key()).extractFromEntry(entry)).toEqual([null]);
});

test('they are written as CohQL', () => {
  const line = equal('sku', 'a').and(every('parts', greater(identity(), 1)));
  expect(String(some('lines', line))).toBe("some(lines, sku = 'a' and every(parts, value() > 1))");
  expect(String(Filters.contains(each('lines', 'sku'), 'a'))).toBe("each(lines, sku) contains 'a'");
});

describe.each([
  ['no index', orders],
  ['indexes on each', indexed],
])('with %s', (_, make) => {
  const cache = make();

  test('the conditions of one some hold for one element', () => {
    expect(cache.keySet(some('lines', equal('sku', 'a7').and(equal('qty', 7))))).toEqual([7]);
    expect(cache.keySet(some('lines', equal('sku', 'a7').and(equal('qty', 5007))))).toEqual([]);
    expect(cache.keySet(some('lines', greater('qty', 5990).and(less('qty', 992))))).toEqual([]);
  });

  test('the bounds of two somes may hold for two elements', () => {
    expect(cache.keySet(some('lines', greater('qty', 5990)).and(some('lines', less('qty', 992))))).toEqual([991]);
  });
});

test.each([
  [some('lines', equal('sku', 'a7')), ['index each(lines, sku)']],
  [some('lines', Filters.search('sku', 'A77')), ['index each(lines, sku)']],
  [some('lines', greater('qty', 5).and(less('qty', 9))), ['index each(lines, qty)']],
  [some('lines', equal('sku', 'a7').or(less('qty', 9))), ['index each(lines, sku)', 'index each(lines, qty)']],
  [some('lines', equal('sku', 'a7').and(greater('qty', 1))), ['index each(lines, sku)', 'scan null']],
  [some('lines', equal('sku', 'a7').or(equal('price', 1))), ['scan null']],
  [some('lines', greater('qty', 5)), ['scan null']],
  [every('lines', equal('sku', 'a7')), ['scan null']],
])('the plan of %s', (filter, steps) => {
  const cache = indexed();
  expect(leavesOf(cache.explain(filter))).toEqual(steps);
  expect(leavesOf(cache.trace(filter))).toEqual(steps);
});

test('an index on each causes no error, and hides no match, where its extractor throws', () => {
  const code = (line) => line.sku.toUpperCase();
  for (const cache of [orders(), orders([each('lines', code), { ordered: true }])]) {
    cache.put(1000, { lines: [{ sku: 'a7' }, { sku: null }] });
    expect(cache.keySet(some('lines', equal(code, 'A7'))).sort()).toEqual([1000, 7]);
    expect(cache.keySet(some('lines', Filters.isNotNull('sku').and(equal(code, 'B7'))))).toEqual([7]);
    expect(() => cache.count(some('lines', equal(code, 'B7')))).toThrow(TypeError);
  }
});

test('a predicate inside is given the stored element', () => {
  const cache = orders(['lines', {}]);
  const [line] = cache.get(3).lines;
  expect(
    cache.keySet(
      some(
        'lines',
        Filters.predicate((element) => element === line),
      ),
    ),
  ).toEqual([3]);
});

test('a timeout inside holds for the query', () => {
  const filter = some('lines', new PriorityFilter(equal('sku', 'a'), { executionTimeoutMillis: 0 }));
  expect(() => orders().count(filter)).toThrow(QueryTimeoutError);
});

test('a cursor continues an order by each that is built alike, and no other', () => {
  const cache = orders();
  const byQty = () => orderBy(each('lines', (line) => line.qty));
  const after = cache.page(null, { size: 2, order: byQty() }).next;
  expect(cache.page(null, { size: 1, order: byQty(), after }).entries.map(({ key }) => key)).toEqual([2]);
  expect(() => cache.page(null, { size: 1, order: orderBy(each('lines', (line) => line.sku)), after })).toThrow(
    /order/,
  );
});
