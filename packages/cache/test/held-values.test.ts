import { runInNewContext } from 'node:vm';
import { Aggregators, Cache, Filters } from 'trl-cache';
import { describe, expect, test } from 'vitest';

function cacheOf(values) {
  const cache = new Cache();
  values.forEach((v, key) => cache.put(key, { v }));
  return cache;
}

describe('instances that tie in their own order', () => {
  class Task {
    constructor(name, priority) {
      Object.assign(this, { name, priority });
    }
    compareTo(other) {
      return this.priority - other.priority;
    }
  }
  class Money {
    #state;
    constructor(currency, cents) {
      this.#state = { currency, cents };
    }
    static compare(a, b) {
      return a.#state.cents - b.#state.cents;
    }
    toJSON() {
      return this.#state;
    }
  }

  test.each([
    [Task, false],
    [Task, true],
    [Money, false],
    [Money, true],
  ])('are equal only if they show the same state: %o, indexed %s', (Type, isIndexed) => {
    const cache = cacheOf([new Type('b', 1), new Type('a', 1), new Type('a', 1), new Type('a', 0)]);
    if (isIndexed) cache.addIndex('v', true);
    const wanted = new Type('a', 1);
    expect(cache.keySet(Filters.greaterEqual('v', wanted), 'v')).toEqual([0, 1, 2]);
    expect([...cache.aggregate(null, Aggregators.groupBy('v', Aggregators.count())).values()]).toEqual([1, 2, 1]);
    expect(cache.count(Filters.in('v', [wanted, new Type('b', 1)]))).toBe(3);
    expect(cache.removeAll(Filters.equal('v', wanted))).toBe(2);
  });

  test('are grouped without comparing each with all the others', () => {
    let comparisons = 0;
    class Counted extends Task {
      compareTo(other) {
        comparisons++;
        return super.compareTo(other);
      }
    }
    const cache = cacheOf(Array.from({ length: 2000 }, (_, i) => new Counted(`task ${i % 1000}`, i % 2)));
    expect(cache.aggregate(null, Aggregators.distinct('v'))).toHaveLength(1000);
    expect(comparisons).toBeLessThan(2000 * 60);
  });
});

describe('a Map or Set of another realm, in a recipe', () => {
  const foreign = () => runInNewContext(`({ lists: [new Map([['tags', new Set([1])]])], n: NaN })`);

  test('is drafted, and so leaves the old value as it was', () => {
    const cache = cacheOf([foreign()]);
    const before = cache.get(0);
    const after = cache.update(0, ({ v }) => v.lists[0].get('tags').add(2));
    expect([before, after].map(({ v }) => [...v.lists[0].get('tags')])).toEqual([[1], [1, 2]]);
  });

  test('stays the stored one if nothing changes', () => {
    const cache = cacheOf([foreign()]);
    const before = cache.get(0);
    expect(cache.update(0, () => {})).toBe(before);
  });

  test('may be the whole value', () => {
    const cache = new Cache();
    cache.put(0, runInNewContext('new Map()'));
    expect(cache.update(0, (draft) => draft.set('a', 1))).toEqual(new Map([['a', 1]]));
  });
});

test('a compound index that repeats a part leaves no condition out', () => {
  const cache = new Cache();
  for (let key = 0; key < 100; key++) cache.put(key, { a: 1, b: key % 2 });
  cache.addIndex(['a', 'a'], true);
  expect(
    cache.page(Filters.equal('a', 1).and(Filters.equal('b', 1)), { size: 2 }).entries.map(({ key }) => key),
  ).toEqual([1, 3]);
});
