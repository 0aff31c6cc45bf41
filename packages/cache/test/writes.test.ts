import { Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { describe, expect, test } from 'vitest';

test('each write returns the old value', () => {
  const cache = new Cache();
  expect([cache.replace('k', 0), cache.putIfAbsent('k', 1), cache.putIfAbsent('k', 2)]).toEqual([
    undefined,
    undefined,
    1,
  ]);
  expect([cache.put('k', 3), cache.replace('k', null), cache.remove('k'), cache.remove('k')]).toEqual([
    1,
    3,
    null,
    undefined,
  ]);
});

test('keys are compared by content, and changing one later does not affect the cache', () => {
  const cache = new Cache();
  const key = { region: 'eu', id: 7, since: new Date(1) };
  cache.put(key, 'a');
  key.id = 8;
  key.since.setTime(2);
  const asked = { since: new Date(1), id: 7n, region: 'eu' };
  expect(cache.getAll([asked, key])).toEqual(new Map([[asked, 'a']]));
});

test('keys that only look alike stay apart', () => {
  const keys = [1, '1', true, [1], { 0: 1 }, new Date(1), 0.5, -1, 2 ** 32, '9007199254740992', '9007199254740993'];
  const cache = new Cache();
  cache.putAll(keys.map((key, i) => [key, i]));
  expect(keys.map((key) => cache.get(key))).toEqual(keys.map((_, i) => i));
});

test('a write freezes plain data in place, through what is frozen on top, and stops at instances', () => {
  const instance = new (class {
    inner = {};
  })();
  const value = Object.freeze({ list: [{ deep: {} }], instance });
  value.list.push(value);
  new Cache().put(1, value);
  const frozen = [value.list, value.list[0].deep, instance, instance.inner].map(Object.isFrozen);
  expect(frozen).toEqual([true, true, false, false]);
});

test('with freeze off, a value is left as it is', () => {
  const value = {};
  new Cache({ freeze: false }).put(1, value);
  expect(Object.isFrozen(value)).toBe(false);
});

test('a result is a fresh array of frozen entries, which later writes leave alone', () => {
  const cache = new Cache();
  cache.put(1, 'a');
  const entries = cache.entrySet();
  cache.put(1, 'b');
  cache.entrySet().length = 0;
  expect([entries, [...cache]]).toEqual([[{ key: 1, value: 'a' }], [{ key: 1, value: 'b' }]]);
  expect(Object.isFrozen(entries[0])).toBe(true);
});

test('putting an instance again repairs the index after a change in place', () => {
  const account = new (class {
    tags = ['a'];
  })();
  const cache = new Cache();
  cache.addIndex('tags');
  cache.put(1, account);
  account.tags[0] = 'b';
  cache.put(1, account);
  expect(['a', 'b'].map((tag) => cache.count(Filters.contains('tags', tag)))).toEqual([0, 1]);
});

test('adding an index twice is a no-op, and removing one says whether it was there', () => {
  const cache = new Cache();
  cache.addIndex('age', true);
  cache.addIndex('getAge()', true);
  expect([cache.indexes.size, cache.removeIndex('age'), cache.removeIndex('age')]).toEqual([1, true, false]);
});

describe('a misuse gets a clear error and leaves the cache as it was', () => {
  const writing = (cache) => () => cache.put(9, { n: 9 });
  const afterGoodPair = (pair) => [[3, { n: 3 }], pair];
  const failOnSecond = (draft) => {
    if (draft.n++ === 2) throw new Error('second');
  };

  test.each([
    ['a null key', (cache) => cache.put(null, {}), /Cannot use null as a key/],
    ['an instance as a key', (cache) => cache.put(new Map(), {}), /as a key/],
    ['a function in a key', (cache) => cache.put([Math.abs], {}), /as a key/],
    ['an undefined value', (cache) => cache.put(1, undefined), /is undefined/],
    ['a bad key in putAll', (cache) => cache.putAll(afterGoodPair([null, {}])), /as a key/],
    ['a bad value in putAll', (cache) => cache.putAll(afterGoodPair([4, undefined])), /key 4 is undefined/],
    ['no pair in putAll', (cache) => cache.putAll(afterGoodPair('ab')), /\[key, value\] pairs/],
    ['a ttl of 0', (cache) => cache.put(1, {}, { ttl: 0 }), /ttl must be a positive number/],
    ['another ordering', (cache) => cache.addIndex('n', true), /Remove it first/],
    ['a write to its index', (cache) => cache.indexes.get('n').delete({ key: 1 }), /belongs to a cache/],
    ['removeAll with no filter', (cache) => cache.removeAll(), /Expected a filter/],
    ['an extractor as a comparator', (cache) => cache.entrySet(null, (value) => value.n), /orderBy\(fn\)/],
    ['a write from a predicate', (cache) => cache.removeAll(Filters.predicate(writing(cache))), /from inside/],
    ['a write from an extractor', (cache) => cache.count(Filters.isNull(writing(cache))), /from inside/],
    ['a write from a comparator', (cache) => cache.keySet(null, orderBy('n', 'asc', writing(cache))), /from inside/],
    ['a write from a recipe', (cache) => cache.update(1, writing(cache)), /from inside/],
    ['a recipe that throws', (cache) => cache.updateAll(Filters.always(), failOnSecond), /second/],
    ['an asynchronous recipe', (cache) => cache.update(1, async (draft) => draft.n++), /cannot be asynchronous/],
  ])('%s', (_, misuse, message) => {
    const cache = new Cache();
    cache.addIndex('n');
    cache.putAll([1, 2].map((n) => [n, { n }]));
    const state = () => [cache.entrySet(), Array.from(cache.indexes, (index) => index.toString(true))];
    const before = state();
    expect(() => misuse(cache)).toThrow(message);
    expect(state()).toEqual(before);
    expect(cache.put(1, { n: 0 })).toEqual({ n: 1 });
  });

  test.each([{ maxEntries: 0 }, { ttl: '5' }, { freeze: 1 }, { clock: 5 }])('the options %o', (options) => {
    expect(() => new Cache(options)).toThrow(Object.keys(options)[0]);
  });
});
