import { Cache } from '@trl/cache';
import { ConditionalExtractor, Extractors, UniversalExtractor, orderBy } from '@trl/extractors';
import { Filters, PriorityFilter, QueryTimeoutError } from '@trl/filters';
import { describe, expect, test, vi } from 'vitest';

const upTo = (length) => Array.from({ length }, (_, i) => i);

function numbers(size, ...indexes) {
  const cache = new Cache();
  cache.putAll(upTo(size).map((n) => [n, { n, digit: n % 10, name: `#${n}` }]));
  for (const index of indexes) cache.addIndex(index, true);
  return cache;
}

const leaves = (step) =>
  step.steps.length > 0 ? step.steps.flatMap(leaves) : [`${step.operation}: ${step.description}`];

describe.each([
  ['no index', []],
  ['an index', ['n']],
])('with %s', (_, indexes) => {
  const cache = numbers(1000, ...indexes);
  const even = (length) => upTo(length).map((i) => Filters.equal('n', 2 * i));

  test('an in of 200,000 values, an any of 20,000 filters and a chain of 5,000 ors answer', () => {
    const large = [
      Filters.in(
        'n',
        upTo(200_000).map((i) => 2 * i),
      ),
      Filters.any(even(20_000)),
      Filters.any(upTo(20_000).map((i) => Filters.between('n', 2 * i, 2 * i + 0.5))),
      even(5000).reduce((chain, next) => chain.or(next)),
      even(5000).reduce((chain, next) => next.or(chain)),
    ];
    expect(large.map((filter) => cache.count(filter))).toEqual(large.map(() => 500));
    expect(large.map((filter) => filter.equals(large[1]))).toEqual([false, true, false, false, false]);
  });

  test('the branches of a large any may overlap, and may leave something to check', () => {
    const above = upTo(2000).map((i) => Filters.greater('n', 600 - i / 10));
    const odd = upTo(100).map((i) => Filters.between('n', i, 2 * i).and(Filters.predicate(({ n }) => n % 2 === 1)));
    const filters = [Filters.any(above), Filters.any(odd), Filters.less('n', 500).and(Filters.any(above))];
    expect(filters.map((filter) => cache.count(filter))).toEqual([599, 99, 99]);
  });

  test('a filter nested as deep as is allowed answers', () => {
    const deep = upTo(999).reduce(
      (inner, i) => (i % 2 ? inner.and(Filters.less('n', 2000 + i)) : inner.or(Filters.equal('n', i))),
      Filters.equal('n', 1),
    );
    expect([cache.count(deep), cache.trace(deep).keysAfter]).toEqual([501, 501]);
  });

  test('forKeys keeps to the keys', () => {
    expect(cache.keySet(Filters.less('n', 5).forKeys([3, 7, 'x']))).toEqual([3]);
  });
});

test.each(['__proto__', 'constructor', '"]; throw 1; //', "it's `${x}`", '*/', '\u2028\\'])(
  'a field named %s is plain data',
  (name) => {
    const cache = new Cache();
    cache.putAll(upTo(100).map((n) => [n, Object.fromEntries(n < 50 ? [[name, name + n]] : [])]));
    const field = new UniversalExtractor(name);
    const answers = () => [cache.keySet(Filters.equal(field, `${name}7`)), cache.count(Filters.isNull(field))];
    expect(answers()).toEqual([[7], 50]);
    cache.addIndex(field);
    expect(answers()).toEqual([[7], 50]);
  },
);

describe('the plan', () => {
  const cache = numbers(1000, 'n', 'digit');

  test('applies indexes from the most effective, and then checks the rest as written', () => {
    const filter = Filters.all(
      Filters.like('name', '%3'),
      Filters.equal('digit', 3),
      Filters.isNotNull('name'),
      Filters.less('n', 20),
    );
    const steps = ['index: n < 20', 'index: digit = 3', "scan: name like '%3' and name is not null"];
    expect([leaves(cache.explain(filter)), leaves(cache.trace(filter))]).toEqual([steps, steps]);
  });

  test('keeps the written order when asked to', () => {
    const filter = Filters.equal('digit', 3).and(Filters.less('n', 20)).honorOrder();
    expect(leaves(cache.explain(filter))).toEqual(['index: digit = 3', 'index: n < 20']);
  });

  test('keeps the written order of a whole chain', () => {
    const filter = Filters.equal('digit', 3).and(Filters.less('n', 20)).and(Filters.notEqual('digit', 4)).honorOrder();
    expect(leaves(cache.trace(filter))).toEqual(['index: digit = 3', 'index: n < 20', 'index: digit = 4']);
  });

  test('spares the later branches of a large any what the earlier ones found', () => {
    const [any] = cache.trace(Filters.any(upTo(100).map((i) => Filters.greater('n', 9 + i)))).steps;
    expect([any.steps[0].keysBefore, any.steps[99].keysBefore, any.keysAfter]).toEqual([1000, 10, 990]);
  });

  test('merges bounds and equalities, and drops duplicates', () => {
    const digits = Filters.equal('digit', 1).or(Filters.equal('digit', 2));
    const filter = Filters.all(Filters.greaterEqual('n', 1), digits, Filters.all(Filters.lessEqual('n', 9), digits));
    expect(cache.explain(filter).description).toBe('n between 1 and 9 and digit in (1, 2)');
  });

  test('walks an ordered index for a page, and sorts without one', () => {
    const page = Filters.always().asLimitFilter(5);
    expect(leaves(cache.trace(page, orderBy('n', 'desc')))).toEqual(['walk: n desc']);
    expect(leaves(cache.trace(page, 'name'))).toEqual(['sort: name']);
  });

  test('prints as a table, and a trace adds what it measured', () => {
    const filter = Filters.equal('digit', 3);
    expect(String(cache.explain(filter)).split('\n')).toEqual([
      'Step     On         Index  Estimate',
      'query    digit = 3              100',
      '  index  digit = 3  digit       100',
    ]);
    expect(cache.trace(filter).steps).toMatchObject([{ keysBefore: 1000, keysAfter: 100, millis: expect.any(Number) }]);
  });

  test('uses a conditional index only when the query implies its condition', () => {
    const partly = numbers(1000, new ConditionalExtractor(Filters.less('n', 100), 'digit'));
    const below = (n) => Filters.equal('digit', 3).and(Filters.less('n', n));
    expect([50, 500].map((n) => leaves(partly.explain(below(n)))[0].split(':')[0])).toEqual(['index', 'scan']);
    expect([50, 500].map((n) => partly.count(below(n)))).toEqual([5, 50]);
  });
});

test('a guard on the left guards an extractor that throws, with or without an index on it', () => {
  const cache = new Cache();
  cache.putAll(upTo(100).map((n) => [n, n % 2 ? { a: { n } } : {}]));
  const risky = Filters.equal((value) => value.a.n, 7);
  for (const isIndexed of [false, true]) {
    if (isIndexed) cache.addIndex(risky.extractor);
    expect(cache.keySet(Filters.isNotNull('a').and(risky))).toEqual([7]);
    expect(() => cache.keySet(risky)).toThrow(TypeError);
  }
});

test('a comparator on an index serves orderBy, while filters keep the natural order', () => {
  const { compare } = new Intl.Collator('en', { sensitivity: 'base' });
  const cache = new Cache();
  cache.putAll(['b', 'A', 'C', 'a'].entries());
  cache.addIndex(Extractors.identity(), true, compare);
  expect(cache.values(null, orderBy(Extractors.identity(), 'asc', compare))).toEqual(['A', 'a', 'b', 'C']);
  expect(cache.values(Filters.less(Extractors.identity(), 'a'), Extractors.key())).toEqual(['A', 'C']);
});

test.each(['before', 'after'])(
  'values that a comparator cannot order, put %s its index, misplace no others',
  (when) => {
    const subtract = (a, b) => a - b;
    const cache = new Cache();
    if (when === 'after') cache.addIndex('n', true, subtract);
    cache.putAll(upTo(500).map((key) => [key, { n: key % 7 ? (key * 37) % 500 : 'unknown' }]));
    cache.addIndex('n', true, subtract);
    const page = Filters.greaterEqual('n', 0).asLimitFilter(8);
    expect(cache.keySet(page, orderBy('n', 'asc', subtract))).toEqual(cache.keySet(page, 'n'));
  },
);

describe("a user's filter", () => {
  const endingIn = (digit) => ({
    evaluateEntry: vi.fn(({ value }) => value.digit === digit),
    calculateEffectiveness: (indexes) => (indexes.get('digit') ? 1 : -1),
    applyIndex: vi.fn((indexes, keys) => {
      keys.retainAll(indexes.get('digit').contents.get(digit) ?? []);
      return null;
    }),
  });

  test.each([1, 1000])('is applied when it gives an estimate, in a cache of %i', (size) => {
    const filter = endingIn(0);
    const page = Filters.all(Filters.less('n', 25), filter).asLimitFilter(2);
    expect(numbers(size, 'digit', 'n').keySet(page, 'n')).toEqual(size === 1 ? [0] : [0, 10]);
    expect([filter.applyIndex.mock.calls.length, filter.evaluateEntry.mock.calls.length]).toEqual([1, 0]);
  });

  test('is checked entry by entry when it gives none', () => {
    const filter = endingIn(0);
    expect(numbers(100).count(Filters.not(filter))).toBe(90);
    expect(filter.applyIndex).not.toHaveBeenCalled();
  });

  test.each([false, true])('removes the holders of one value after another, ordered: %s', (isOrdered) => {
    const cache = numbers(1000);
    for (const name of ['n', 'digit']) cache.addIndex(name, isOrdered);
    const filter = {
      evaluateEntry: ({ key }) => key < 8 && key !== 3,
      calculateEffectiveness: () => 7,
      applyIndex(indexes, keys) {
        keys.removeAll(indexes.get('digit').contents.get(3));
        for (const [n, holders] of indexes.get('n').contents) if (n >= 8) keys.removeAll(holders);
        return null;
      },
    };
    expect([cache.keySet(filter, 'n'), cache.count()]).toEqual([[0, 1, 2, 4, 5, 6, 7], 1000]);
  });

  test('is run only a few times while all its pages are read along an index', () => {
    const filter = endingIn(0);
    const cache = numbers(5000, 'digit', 'n');
    const page = Filters.all(filter).asLimitFilter(2);
    const keys = upTo(251).flatMap((n) => (page.setPage(n), cache.keySet(page, 'n')));
    expect(keys).toEqual(upTo(500).map((i) => 10 * i));
    expect(filter.applyIndex.mock.calls.length).toBeLessThan(12);
  });

  test('narrows by cache keys without harming the index, and may leave something to check', () => {
    const cache = numbers(1000, 'digit');
    const filter = {
      evaluateEntry: ({ key }) => key % 10 === 3 && key > 30 && key < 50,
      calculateEffectiveness: () => 2,
      applyIndex(indexes, keys) {
        expect(Filters.equal('digit', 3).applyIndex(indexes, keys)).toBe(null);
        expect([keys.size, keys.has(3), keys.delete(3), keys.delete(3)]).toEqual([100, true, true, false]);
        keys.removeAll([13, 23]);
        return Filters.less('n', 50);
      },
    };
    expect(cache.keySet(filter, 'n')).toEqual([33, 43]);
    expect(cache.count(Filters.equal('digit', 3))).toBe(100);
  });
});

test('a query that outruns its timeout throws, and changes nothing', () => {
  const cache = numbers(1000);
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const slow = Filters.predicate(() => ++now);
  const page = slow.asLimitFilter(10);
  const within = (filter, executionTimeoutMillis) => new PriorityFilter(filter, { executionTimeoutMillis });
  expect(() => cache.removeAll(within(slow, 50))).toThrow(QueryTimeoutError);
  expect(() => cache.entrySet(within(page, 50))).toThrow(QueryTimeoutError);
  expect(() => cache.entrySet(within(slow, 50).asLimitFilter(10))).toThrow(QueryTimeoutError);
  expect([now < 200, cache.size, page.bottomAnchor]).toEqual([true, 1000, null]);
  const slowSum = { init: () => 0, add: () => ++now, finish: () => now };
  expect(() => cache.aggregate(within(Filters.always(), 50), slowSum)).toThrow(QueryTimeoutError);
  expect(now).toBeLessThan(300);
  expect(cache.count(within(slow, 5000))).toBe(1000);
  clock.mockRestore();
});

test.each([false, true])("a user's filter can read a range of an index, ordered: %s", (ordered) => {
  const cache = numbers(1000);
  cache.addIndex('n', { ordered });
  const between = (...bounds) => cache.indexes.get('n').contentsBetween(...bounds);
  expect(Array.from(between(3, 5, false), ([n, keys]) => [n, ...keys])).toEqual([
    [4, 4],
    [5, 5],
  ]);
  expect([between(998, undefined).size, between(undefined, 2).has(3), between('a', 'z').size]).toEqual([2, false, 0]);
});

test('a test of every value is left to the scan when an earlier condition may spare it', () => {
  const filter = Filters.equal('digit', 3).and(Filters.like('name', '%9%'));
  expect(leaves(numbers(1000, 'name').trace(filter))).toEqual(["scan: digit = 3 and name like '%9%'"]);
});

test('the latest scan is remembered as text, and not as the filter that it was', () => {
  const cache = numbers(10);
  const filter = { evaluateEntry: () => true, text: 'then', toExpression: () => filter.text };
  cache.count(filter);
  filter.text = 'now';
  expect(cache.stats().lastScan).toBe('then');
});

test('an asynchronous query that need not wait takes its rows at once', async () => {
  const cache = numbers(10);
  const rows = cache.entrySetAsync();
  cache.clear();
  expect(await rows).toHaveLength(10);
});
