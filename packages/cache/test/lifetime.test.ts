import { AsyncLocalStorage } from 'node:async_hooks';
import { Cache, writerOf } from '@trl/cache';
import { Filters } from '@trl/filters';
import { describe, expect, test } from 'vitest';

describe('maxWeight', () => {
  const texts = () => new Cache({ maxWeight: 10, weigh: (text, key) => text.length + key.length });

  test('evicts the least recently used until the rest fit', () => {
    const cache = texts();
    cache.putAll(Object.entries({ a: 'xx', b: 'xx', c: 'xx' }));
    cache.get('a');
    cache.put('d', 'xxxx');
    expect([cache.keySet().sort(), cache.stats()]).toMatchObject([['a', 'd'], { weight: 8, evictions: 2 }]);
  });

  test('evicts an entry that can never fit, and nothing else for it', () => {
    const cache = texts();
    cache.putAll(Object.entries({ a: 'x', b: 'x' }));
    cache.put('b', 'far too long');
    expect(cache.keySet()).toEqual(['a']);
  });

  test.each([NaN, -1, Infinity, '1', undefined])('refuses the whole write for a weight of %s', (weight) => {
    const cache = new Cache({ maxWeight: 10, weigh: (value) => (value === 'bad' ? weight : 1) });
    expect(() => cache.putAll(['good', 'bad'].entries())).toThrow(/weigh must give .* for the key 1/);
    expect(cache.size).toBe(0);
  });

  test.each([{ maxWeight: 5 }, { maxWeight: 0, weigh: () => 1 }])('refuses the options %o', (options) => {
    expect(() => new Cache(options)).toThrow('maxWeight');
  });
});

test('entries expire by deadline, in whatever order they were put', () => {
  let now = 0;
  const cache = new Cache({ clock: () => now });
  const expired = [];
  const ttls = [50, 10, 20, 90, 30, 5, 40, 20];
  for (const [key, ttl] of ttls.entries()) cache.put(key, ttl, { ttl });
  cache.addListener(({ oldValue }) => expired.push(oldValue));
  expect([20, 89].map((time) => ((now = time), cache.size))).toEqual([4, 1]);
  expect(expired).toEqual([5, 10, 20, 20, 30, 40, 50]);
});

test('a table that has become sparse is renumbered, and all that goes by slot follows', () => {
  let now = 0;
  const cache = new Cache({ maxWeight: 1e9, weigh: ({ n }) => n, clock: () => now });
  cache.addIndex('n', true);
  for (let n = 0; n < 3000; n++) cache.put(`k${n}`, { n }, { ttl: n % 1000 === 0 ? 5000 - n : 9000 + n });
  const view = cache.view(Filters.in('n', [500, 2500]));
  cache.get('k500');
  cache.removeAll(Filters.predicate(({ n }) => n % 500 !== 0));
  expect(writerOf(cache).store.table.entries.length).toBe(6);
  expect(cache.keySet()).toEqual(['k0', 'k500', 'k1000', 'k1500', 'k2000', 'k2500']);
  expect([...cache.snapshot()].join('').match(/k\d+/g)).toEqual(['k0', 'k1000', 'k1500', 'k2000', 'k2500', 'k500']);
  now = 4000;
  cache.remove('k2500');
  expect([cache.keySet(Filters.greater('n', 0), 'n'), view.keySet()]).toEqual([['k500', 'k1500'], ['k500']]);
  expect(cache.stats().weight).toBe(2000);
});

test('the timer does not run in the context of the first put', async () => {
  const request = new AsyncLocalStorage();
  const cache = new Cache({ ttl: 1 });
  const context = new Promise((resolve) =>
    cache.addListener(({ cause }) => cause === 'expired' && resolve(request.getStore())),
  );
  request.run('first request', () => cache.put(1, 'a'));
  expect([await context, cache.size]).toEqual([undefined, 0]);
});

test('an entry with a huge weight leaves the total of the others as it was', () => {
  const cache = new Cache({ maxWeight: 10, weigh: (weight) => weight });
  cache.putAll([4, 4, Number.MAX_VALUE, 4].entries());
  expect([cache.keySet().sort(), cache.stats().weight]).toEqual([[1, 3], 8]);
});
