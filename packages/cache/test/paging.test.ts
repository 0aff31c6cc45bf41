import { Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';

describe.each([false, true])('paging, indexed: %s', (isIndexed) => {
  let cache;
  let limit;
  const read = (order = orderBy('n')) => cache.keySet(limit, order);
  const next = (order) => (limit.nextPage(), read(order));
  const previous = () => (limit.previousPage(), read());

  beforeEach(() => {
    cache = new Cache();
    if (isIndexed) cache.addIndex('n', true);
    cache.putAll([5, 4, 3, 2, 1].map((n) => [n, { n }]));
    limit = Filters.always().asLimitFilter(2);
  });

  test('the next page continues from the anchor, even if its entry has gone', () => {
    expect(read()).toEqual([1, 2]);
    expect([limit.topAnchor, limit.bottomAnchor]).toEqual([1, 2].map((n) => ({ values: [n], key: n })));
    cache.removeAll(Filters.less('n', 3));
    expect(next()).toEqual([3, 4]);
  });

  test('the previous page ends at the anchor', () => {
    read();
    next();
    cache.put(9, { n: 2.5 });
    expect(previous()).toEqual([2, 9]);
  });

  test('a page past the end is empty, and a step back from it goes by offset', () => {
    expect([read(), next(), next(), next(), previous()]).toEqual([[1, 2], [3, 4], [5], [], [5]]);
  });

  test('a jump goes by offset', () => {
    read();
    cache.remove(1);
    cache.put(6, { n: 6 });
    limit.setPage(2);
    expect(read()).toEqual([6]);
  });

  test('another order or cache starts without anchors', () => {
    read();
    expect(next(orderBy('n', 'desc'))).toEqual([3, 2]);
    cache = new Cache();
    cache.putAll([1, 2, 3, 4, 5].map((n) => [n * 10, { n: n * 10 }]));
    expect(next(orderBy('n', 'desc'))).toEqual([10]);
  });

  test('a new size applies from the anchor on', () => {
    read();
    limit.setPageSize(3);
    expect(next()).toEqual([3, 4, 5]);
  });

  test('nulls come first when ascending, and ties go by ascending key either way', () => {
    cache.putAll([0, 7].map((key) => [key, { n: 5 }]));
    cache.put(8, {});
    expect(cache.keySet(null, 'n')).toEqual([8, 1, 2, 3, 4, 0, 5, 7]);
    expect(cache.keySet(null, orderBy('n', 'desc'))).toEqual([0, 5, 7, 4, 3, 2, 1, 8]);
    expect(cache.keySet(limit)).toEqual([0, 1]);
  });
});

test('an index that is built in bulk has the order of a sort', () => {
  const units = fc.constantFrom('\0', 'a', 'b', '\ud83d', '\uffff');
  const texts = fc.tuple(fc.constantFrom('', 'x'.repeat(31)), fc.string({ unit: units, maxLength: 5 }));
  const numbers = fc.oneof(fc.double(), fc.integer({ min: 2 ** 30, max: 2 ** 30 + 99 }), fc.constantFrom(0, -0, NaN));
  const lists = [texts.map((parts) => parts.join('')), numbers].map((value) => fc.array(value, { minLength: 600 }));
  fc.assert(
    fc.property(fc.oneof(...lists), (values) => {
      const cache = new Cache();
      cache.putAll(values.map((n, i) => [-i, { n }]));
      const sorted = cache.keySet(null, 'n');
      cache.addIndex('n', true);
      expect(cache.explain(null, 'n').steps).toMatchObject([{ operation: 'walk' }]);
      expect(cache.keySet(null, 'n')).toEqual(sorted);
    }),
    { seed: 4, numRuns: 30 },
  );
});
