import { Cache } from '@trl/cache';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectedEntries, filters, indexSets, keysOf, orders, randomRow, randomSource } from './model/queries.js';

/** The keys from here on are written by a listener, which echoes each insertion of a smaller key. */
const ECHO = 100;

/** A cache as its rules describe it. The `Map` is in the order of use, oldest first. */
class Model {
  values = new Map();
  deadlines = new Map();
  now = 0;
  echoes = [];

  constructor({ ttl = Infinity, maxEntries = Infinity }) {
    Object.assign(this, { ttl, maxEntries });
  }

  use(key, value = this.values.get(key)) {
    this.values.delete(key);
    if (value !== undefined) this.values.set(key, value);
    return value;
  }

  put(key, value, ttl = this.ttl) {
    if (!this.values.has(key) && key < ECHO && key % 3 === 0) this.echoes.push([key + ECHO, value]);
    this.use(key, value);
    this.deadlines.set(key, this.now + ttl);
    while (this.values.size > this.maxEntries) this.values.delete(this.values.keys().next().value);
  }

  settle() {
    for (const [key, value] of this.echoes.splice(0)) this.put(key, value);
    for (const key of this.values.keys()) if (this.deadlines.get(key) <= this.now) this.values.delete(key);
  }
}

/** Builds a `Map` from events alone, and checks that each follows from the last. */
function mirror(source, options) {
  const copy = new Map();
  source.addListener(({ type, key, oldValue, newValue }) => {
    expect(copy.get(key)).toBe(oldValue);
    expect(type).toBe(oldValue === undefined ? 'inserted' : newValue === undefined ? 'deleted' : 'updated');
    if (type === 'deleted') copy.delete(key);
    else copy.set(key, newValue);
  }, options);
  return copy;
}

const key = fc.nat(25);
const ttl = fc.constantFrom(undefined, undefined, 5, 40, Infinity);
const step = fc.oneof(
  { arbitrary: fc.tuple(fc.constant('put'), key, ttl), weight: 12 },
  { arbitrary: fc.tuple(fc.constantFrom('putIfAbsent', 'replace'), key, ttl), weight: 2 },
  { arbitrary: fc.tuple(fc.constant('putAll'), fc.array(key, { maxLength: 8 }), ttl), weight: 2 },
  { arbitrary: fc.tuple(fc.constantFrom('get', 'remove', 'update'), key), weight: 8 },
  { arbitrary: fc.tuple(fc.constant('wait'), fc.nat(12)), weight: 4 },
  fc.tuple(fc.constant('removeAll'), filters),
  fc.tuple(fc.constantFrom('clear', 'updateAll'), key),
);

function apply([name, argument, life], cache, model, random) {
  const old = model.values.get(argument);
  const row = randomRow(random);
  const revised = (value) => ({ ...value, many: row.many });
  const recipe = (draft) => (draft.many = row.many);
  if (name === 'put' || name === 'putIfAbsent' || name === 'replace') {
    expect(cache[name](argument, row, { ttl: life })).toEqual(old);
    if (name === 'put' || (name === 'replace') === (old !== undefined)) model.put(argument, row, life);
    else model.use(argument);
  } else if (name === 'putAll') {
    const pairs = argument.map((each) => [each, randomRow(random)]);
    cache.putAll(pairs, { ttl: life });
    for (const pair of pairs) model.put(...pair, life);
  } else if (name === 'get') {
    expect(cache.get(argument)).toEqual(model.use(argument));
  } else if (name === 'remove') {
    expect(cache.remove(argument)).toEqual(old);
    model.values.delete(argument);
  } else if (name === 'update') {
    expect(cache.update(argument, recipe)).toEqual(old && model.use(argument, revised(old)));
  } else if (name === 'updateAll') {
    expect(cache.updateAll({ evaluateEntry: (entry) => entry.key === argument }, recipe)).toBe(old ? 1 : 0);
    if (old) model.use(argument, revised(old));
  } else if (name === 'removeAll') {
    const doomed = expectedEntries(model.values, argument, { compareEntries: () => 0 });
    expect(cache.removeAll(argument.filter)).toBe(doomed.length);
    for (const entry of doomed) model.values.delete(entry.key);
  } else if (name === 'clear') {
    cache.clear();
    model.values.clear();
  } else {
    model.now += argument;
  }
  model.settle();
}

test('queries, views, size and mirrors built from events agree with a model after every step', () => {
  const options = fc.record({ ttl: fc.constantFrom(undefined, 30), maxEntries: fc.constantFrom(undefined, 1, 12) });
  const steps = fc.array(step, { minLength: 50, maxLength: 50 });
  fc.assert(
    fc.property(
      fc.integer(),
      options,
      indexSets,
      filters,
      orders,
      steps,
      (seed, bounds, indexes, query, sorting, script) => {
        const random = randomSource(seed);
        const model = new Model(bounds);
        const errors = [];
        const cache = new Cache({ ...bounds, clock: () => model.now, onError: (error) => errors.push(error) });
        for (const index of indexes) cache.addIndex(...index);
        cache.addListener(({ type, key, newValue }) => {
          if (type === 'inserted' && key < ECHO && key % 3 === 0) cache.put(key + ECHO, newValue);
        });
        const secondPage = query.filter.asLimitFilter(3);
        secondPage.nextPage();
        const views = [
          [query.filter, 0, Infinity],
          [query.filter.asLimitFilter(3), 0, 3],
          [secondPage, 3, 6],
        ].map(([filter, from, to]) => {
          const view = cache.view(filter, sorting.order);
          return { view, copy: mirror(view), from, to };
        });
        const mirrors = {
          whole: mirror(cache),
          filtered: mirror(cache, { filter: query.filter }),
          one: mirror(cache, { key: 3 }),
        };
        const asMap = (entries) => new Map(entries.map((entry) => [entry.key, entry.value]));

        for (const action of script) {
          apply(action, cache, model, random);
          const expected = expectedEntries(model.values, query, sorting);
          // Whichever is read first must deliver the pending events.
          if (random(2) === 0) expect(views[0].view.size).toBe(expected.length);
          else expect(cache.size).toBe(model.values.size);
          expect([...mirrors.whole.keys()].sort()).toEqual([...model.values.keys()].sort());
          for (const [key, value] of mirrors.whole) expect(value.many).toBe(model.values.get(key).many);
          expect([...mirrors.filtered.keys()].sort()).toEqual(keysOf(expected).sort());
          expect(mirrors.one.get(3)).toBe(mirrors.whole.get(3));
          expect(cache.size).toBe(model.values.size);
          expect(cache.keySet(query.filter.asLimitFilter(999), sorting.order)).toEqual(keysOf(expected));
          for (const { view, copy, from, to } of views) {
            expect(view.keySet()).toEqual(keysOf(expected.slice(from, to)));
            expect(copy.size).toBe(view.size);
            for (const [key, value] of asMap(view.entrySet())) expect(copy.get(key)).toBe(value);
          }
          expect(errors).toEqual([]);
        }
      },
    ),
    { seed: Number(process.env.SEED ?? 20261221), numRuns: 80 * Number(process.env.EFFORT ?? 1) },
  );
});
