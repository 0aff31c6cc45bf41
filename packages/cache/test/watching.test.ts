import { inspect } from 'node:util';
import { Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { EqualsFilter, Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { randomSource } from './model/queries.js';

class Box {
  constructor(n) {
    this.n = n;
  }
}

test('a write tries only the watchers that its values may concern, in the order in which they came', () => {
  const cache = new Cache();
  const tried = vi.fn(() => true);
  const heard = [];
  const ownedBy = (owner) =>
    Filters.all([Filters.predicate(tried), Filters.equal('open', true), Filters.equal('owner', owner)]);
  cache.put(1, { open: true, owner: 70 });
  for (let owner = 0; owner < 100; owner++) {
    cache.addListener(({ type }) => heard.push(`${type} ${owner}`), { filter: ownedBy(owner) });
    cache.view(ownedBy(owner)).addListener(({ type }) => heard.push(`view ${type} ${owner}`));
    if (owner === 50) cache.addListener(({ type }) => heard.push(`${type} any`));
  }
  tried.mockClear();
  cache.put(1, { open: true, owner: 30 });
  expect(heard).toEqual(['inserted 30', 'updated any', 'deleted 70', 'view inserted 30', 'view deleted 70']);
  expect(tried.mock.calls.length).toBeLessThan(12);
});

test('a view with an equality lets go of an entry that was changed in place', () => {
  const cache = new Cache();
  const box = new Box(1);
  cache.put(1, box);
  const views = [1, 2].map((n) => cache.view(Filters.equal('n', n)));
  box.n = 2;
  cache.put(1, box);
  expect(views.map((view) => view.size)).toEqual([0, 1]);
});

test("a listener's filter is asked even where a subclass passes more than its equality", () => {
  class OrZero extends EqualsFilter {
    evaluateEntry(entry) {
      return entry.value.n === 0 || super.evaluateEntry(entry);
    }
  }
  const cache = new Cache();
  const listener = vi.fn();
  cache.addListener(listener, { filter: new OrZero('n', 1) });
  cache.put(1, { n: 0 });
  expect(listener).toHaveBeenCalledOnce();
});

test('opening a top 10 along an ordered index reads few entries', () => {
  const cache = new Cache();
  const read = vi.fn((row) => row.n);
  cache.putAll(Array.from({ length: 2000 }, (_, n) => [n, { n }]));
  cache.addIndex(read, true);
  read.mockClear();
  expect(cache.view(Filters.always().asLimitFilter(10), orderBy(read, 'desc')).keySet()[9]).toBe(1990);
  expect(read.mock.calls.length).toBeLessThan(200);
});

test.each([
  ['numbers', (n) => n, 'v', undefined],
  ['a field of an instance', (n) => new Box(n), 'v.n', undefined],
  ['instances, by a comparator', (n) => new Box(n), 'v', (a, b) => a.n - b.n],
])('a page of many %s is what the query gives, as it drains, fills and is changed in place', (_, make, path, by) => {
  const property = fc.property(fc.integer(), fc.boolean(), fc.nat(2), (seed, isIndexed, page) => {
    const random = randomSource(seed);
    const cache = new Cache({ onError: (error) => errors.push(error) });
    const errors = [];
    const put = (key) => cache.put(key, { team: random(5) > 0, v: make(random(90)) });
    if (isIndexed) cache.addIndex(path, true, by);
    for (let key = 0; key < 200; key++) put(key);
    const limit = () => ((filter) => (filter.setPage(page), filter))(Filters.equal('team', true).asLimitFilter(2));
    const order = orderBy(path, 'asc', by);
    const view = cache.view(limit(), order);
    const copy = new Set(view.keySet());
    view.addListener(({ type, key }) => (type === 'deleted' ? copy.delete(key) : copy.add(key)));
    const move = (row, n) => (row.v instanceof Box ? (row.v.n = n) : (row.v = n));
    const actions = [
      () => put(random(200)),
      () => cache.removeAll(Filters.less(({ v }) => v.n ?? v, random(30))),
      () => cache.update(view.keySet()[0] ?? 0, (row) => move(row, random(90))),
      () =>
        cache.updateAll(
          Filters.predicate((_, key) => key % 3 === seed % 3),
          (row) => move(row, random(90)),
        ),
    ];
    for (let i = 0; i < 12; i++) {
      actions[random(actions.length)]();
      const expected = cache.keySet(limit(), order);
      expect([view.keySet(), [...copy].sort(), errors]).toEqual([expected, expected.toSorted(), []]);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 12), numRuns: 25 * Number(process.env.EFFORT ?? 1) });
});

test('a top 1 by an instance follows an updateAll that changes several in place', () => {
  const cache = new Cache();
  cache.putAll([3, 5, 5].map((n, key) => [key, { box: new Box(n) }]));
  const [limit, order] = [Filters.always().asLimitFilter(1), orderBy('box', 'desc', (a, b) => a.n - b.n)];
  const view = cache.view(limit, order);
  cache.updateAll(Filters.always(), (row, key) => (row.box.n = [3, 5, 3][key]));
  expect(view.keySet()).toEqual([1]);
});

test('a view leaves out the entries on which its filter or comparator throws, also when it refills', () => {
  const onError = vi.fn();
  const cache = new Cache({ onError });
  cache.putAll(Array.from({ length: 100 }, (_, n) => [n, { n, tags: [] }]));
  const by = (a, b) => (a < 0 || b < 0 ? expect.fail('negative') : a - b);
  const view = cache.view(Filters.predicate((row) => row.tags.length === 0).asLimitFilter(1), orderBy('n', 'asc', by));
  cache.put('no tags', { n: 0 });
  for (let n = 0; n < 60; n++) cache.remove(n);
  cache.put('negative', { n: -1, tags: [] });
  cache.remove(60);
  expect([view.keySet(), onError.mock.calls.length]).toEqual([[61], 2]);
});

test('a listener that puts back what is evicted is stopped at a limit', () => {
  const onError = vi.fn();
  const cache = new Cache({ maxEntries: 2, onError });
  cache.addListener(({ cause, key, oldValue }) => cause === 'evicted' && cache.put(key, oldValue));
  for (const key of [1, 2, 3]) cache.put(key, key);
  expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining('limit of 100000 writes') }]]);
  expect([cache.remove(cache.keySet()[0]) > 0, cache.size]).toEqual([true, 1]);
});

test('a cache and a view print their size, and using closes a view', () => {
  const cache = new Cache();
  cache.addIndex('n', { ordered: true, unique: true });
  cache.put(1, { n: 1 });
  let closed;
  {
    using view = (closed = cache.view(Filters.equal('n', 1), 'n'));
    expect(inspect(view)).toBe('View { size: 1, filter: n = 1, order: n }');
  }
  cache.clear();
  expect(inspect(closed)).toBe('View { size: 1, filter: n = 1, order: n, closed }');
  expect(inspect(cache)).toBe('Cache { size: 0, indexes: [n (ordered, unique)] }');
});
