import { Aggregators, Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { afterEach, describe, expect, test, vi } from 'vitest';

afterEach(() => vi.useRealTimers());

function later() {
  const deferred = {};
  deferred.promise = new Promise((resolve, reject) => Object.assign(deferred, { resolve, reject }));
  return deferred;
}

describe('update', () => {
  test('gives a new frozen value, discards what the recipe returns, and ignores a missing key', () => {
    const cache = new Cache();
    const before = { n: 0, tags: new Set() };
    cache.put(1, before);
    const after = cache.update(1, (draft) => (draft.tags.add('a'), (draft.n = 1)));
    expect([before, after]).toEqual([
      { n: 0, tags: new Set() },
      { n: 1, tags: new Set(['a']) },
    ]);
    expect([Object.isFrozen(after), cache.update(2, expect.unreachable), cache.size]).toEqual([true, undefined, 1]);
  });

  test('indexes a Date that the recipe changed in place', () => {
    const cache = new Cache();
    cache.addIndex('when', true);
    cache.put(1, { when: new Date(1) });
    cache.update(1, (draft) => draft.when.setTime(7));
    expect([1, 7].map((time) => cache.count(Filters.equal('when', new Date(time))))).toEqual([0, 1]);
  });
});

describe('expiry', () => {
  test('removes an entry of an idle cache within a second', () => {
    vi.useFakeTimers();
    const cache = new Cache({ ttl: 100 });
    const listener = vi.fn();
    cache.put(1, 'a');
    cache.addListener(listener);
    vi.advanceTimersByTime(1100);
    expect(listener.mock.calls).toMatchObject([[{ type: 'deleted', oldValue: 'a', cause: 'expired' }]]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('refuses a write when the clock gives no number', () => {
    const cache = new Cache({ ttl: 1, clock: () => new Date() });
    expect(() => cache.put(1, 'a')).toThrow(/clock must give a number/);
    expect(cache.size).toBe(0);
  });

  test('takes a ttl past 2^31 ms', () => {
    let now = 0;
    const cache = new Cache({ clock: () => now });
    cache.put(1, 'a', { ttl: 2 ** 33 });
    expect([2 ** 33 - 1, 2 ** 33].map((time) => ((now = time), cache.size))).toEqual([1, 0]);
  });

  test('leaves the indexes empty after 100,000 distinct values', () => {
    let now = 0;
    const cache = new Cache({ ttl: 1, clock: () => now });
    cache.addIndex('n', true);
    cache.addIndex('tags');
    for (let n = 0; n < 100_000; n++) cache.put(n, { n, tags: [n] });
    now = 1;
    const empty = { size: 0, units: 0 };
    expect(cache.stats()).toMatchObject({ size: 0, expiries: 100_000, indexes: [empty, empty] });
  });
});

describe('getOrLoad', () => {
  test('runs one load for a key at a time, and stores its result', async () => {
    const cache = new Cache();
    const loader = vi.fn(async (key) => key.id);
    expect(await Promise.all([1, 1, 2].map((id) => cache.getOrLoad({ id }, loader)))).toEqual([1, 1, 2]);
    expect([await cache.getOrLoad({ id: 1 }, loader), loader.mock.calls.length]).toEqual([1, 2]);
  });

  test('does not keep a failure', async () => {
    const cache = new Cache();
    await expect(cache.getOrLoad(1, () => Promise.reject(new Error('down')))).rejects.toThrow('down');
    expect(await cache.getOrLoad(1, () => 'up')).toBe('up');
  });

  test.each([
    ['put', (cache) => cache.put(1, 'new'), 'new'],
    ['remove', (cache) => cache.remove(1), undefined],
    ['clear', (cache) => cache.clear(), undefined],
  ])('does not overwrite a %s made while it was loading', async (_, write, expected) => {
    const cache = new Cache();
    const load = later();
    const result = cache.getOrLoad(1, () => load.promise);
    write(cache);
    load.resolve('stale');
    await result;
    expect(cache.get(1)).toBe(expected);
  });
});

test('a listener that throws harms neither the write nor other listeners', () => {
  const [onError, byKey] = [vi.fn(), vi.fn()];
  const cache = new Cache({ onError });
  cache.addListener(({ key }) => expect.fail(`on ${key}`));
  const unsubscribe = cache.addListener(byKey, { key: [2] });
  cache.putAll([1, 2].map((n) => [[n], n]));
  unsubscribe();
  cache.remove([2]);
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['on 1', 'on 2', 'on 2']);
  expect(byKey.mock.calls).toEqual([[{ type: 'inserted', key: [2], newValue: 2, cause: 'write' }]]);
});

test('a top N view refills without running its query again, until it is closed', () => {
  const cache = new Cache();
  cache.putAll([1, 2, 3, 4].map((n) => [n, { n }]));
  const predicate = vi.fn(() => true);
  const view = cache.view(Filters.predicate(predicate).asLimitFilter(2), orderBy('n', 'desc'));
  predicate.mockClear();
  cache.remove(4);
  expect([view.keySet(), predicate.mock.calls.length]).toEqual([[3, 2], 0]);
  view.close();
  cache.put(5, { n: 5 });
  expect(view.keySet()).toEqual([3, 2]);
});

describe.each([false, true])('aggregators, indexed: %s', (isIndexed) => {
  const cache = new Cache();
  const rows = [{ team: 'a', n: 1 }, { team: 'a', n: 5 }, { team: 'b' }, { n: 3 }];
  cache.putAll(rows.entries());
  if (isIndexed) for (const field of ['team', 'n']) cache.addIndex(field);
  const names = { init: () => '', add: (text, { key }) => text + key, finish: (text) => `<${text}>` };

  test.each([
    ['count', Aggregators.count(), 4, 0],
    ['sum', Aggregators.sum('n'), 9, null],
    ['average', Aggregators.average('n'), 3, null],
    ['min', Aggregators.min('n'), 1, null],
    ['max', Aggregators.max('team'), 'b', null],
    ['distinct', Aggregators.distinct('team'), ['a', 'b'], []],
    ['top', Aggregators.top(1, orderBy('n', 'desc')), [{ key: 1, value: rows[1] }], []],
    ["a user's own", names, '<0123>', '<>'],
    [
      'groupBy',
      Aggregators.groupBy('team', names),
      new Map(Object.entries({ a: '<01>', b: '<2>' })).set(null, '<3>'),
      new Map(),
    ],
  ])('%s', (_, aggregator, ofAll, ofNone) => {
    expect(cache.aggregate(Filters.always(), aggregator)).toEqual(ofAll);
    expect(cache.aggregate(Filters.never(), aggregator)).toEqual(ofNone);
  });

  test('a sum of what is no number names it', () => {
    expect(() => cache.aggregate(null, Aggregators.sum('team'))).toThrow('Cannot add up team: "a" is not a number.');
  });
});

test('an aggregator reads the forward index, and not the entries', () => {
  const read = vi.fn((value) => value.n);
  const cache = new Cache();
  cache.putAll([1, 2].map((n) => [n, { n }]));
  cache.addIndex(read);
  read.mockClear();
  expect([cache.aggregate(null, Aggregators.sum(read)), read.mock.calls.length]).toEqual([3, 0]);
});

test('stats show use, and the filter that lacks an index', () => {
  const cache = new Cache({ maxEntries: 2 });
  cache.addIndex('n');
  cache.putAll([1, 2, 3].map((n) => [n, { n }]));
  cache.getAll([1, 2, 3]);
  cache.count(Filters.equal('n', 2));
  cache.count(Filters.equal('m', 2));
  expect(cache.stats()).toMatchObject({
    ...{ size: 2, hits: 2, misses: 1, evictions: 1, queries: 2, scans: 1, lastScan: 'm = 2' },
    indexes: [{ name: 'n', size: 2 }],
  });
});

test('an index whose extractor reads the cache does not change what is evicted', () => {
  const cache = new Cache({ maxEntries: 3 });
  cache.addIndex(({ parent }) => cache.get(parent)?.parent);
  for (let key = 0; key < 10; key++) cache.put(key, { parent: key - (key % 4) });
  expect(cache.keySet().sort()).toEqual([7, 8, 9]);
});
