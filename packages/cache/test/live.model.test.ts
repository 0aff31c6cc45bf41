import { types } from 'node:util';
import { Cache, UniqueViolationError } from '@trl/cache';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectedEntries, filters, indexSets, keysOf, orders, randomRow, randomSource } from './model/queries.js';

/** The keys from here on are written by a listener, which echoes each insertion of a smaller key. */
const ECHO = 100;
const isEchoed = (key) => key < ECHO && key % 3 === 0;
const echoOf = (row) => ({ ...row, serial: null });
const weigh = (row) => row.many % 10;
/** An update gives a Set of another realm back as one of this realm, which `toEqual` would tell apart. */
const localized = (row) => (types.isSet(row?.anything) ? { ...row, anything: new Set(row.anything) } : row);

/** A cache as its rules describe it. The `Map` is in the order of use, oldest first. */
class Model {
  values = new Map();
  deadlines = new Map();
  now = 0;
  echoes = [];

  constructor({ ttl = Infinity, maxEntries = Infinity, maxWeight = Infinity }) {
    Object.assign(this, { ttl, maxEntries, maxWeight });
  }

  get hasClash() {
    const serials = [...this.values.values()].flatMap((row) => row.serial ?? []);
    return new Set(serials).size < serials.length;
  }

  /** Time is not saved, since no rollback turns it back. */
  save() {
    return { values: new Map(this.values), deadlines: new Map(this.deadlines), echoes: [...this.echoes] };
  }

  use(key, value = this.values.get(key)) {
    this.values.delete(key);
    if (value !== undefined && weigh(value) <= this.maxWeight) this.values.set(key, value);
    return value;
  }

  set(key, value, ttl = this.ttl) {
    if (!this.values.has(key) && isEchoed(key)) this.echoes.push([key, value]);
    this.use(key, value);
    this.deadlines.set(key, this.now + ttl);
  }

  put(key, value, ttl) {
    this.set(key, value, ttl);
    this.evict();
  }

  evict() {
    const weight = () => [...this.values.values()].reduce((sum, row) => sum + weigh(row), 0);
    while (this.values.size > this.maxEntries || weight() > this.maxWeight) {
      this.values.delete(this.values.keys().next().value);
    }
  }

  expire() {
    for (const key of this.values.keys()) if (this.deadlines.get(key) <= this.now) this.values.delete(key);
  }

  /** Keeps the echoes of the keys that are new since `before`, once each. */
  net(before) {
    const keys = [...new Set(this.echoes.map(([key]) => key))];
    this.echoes = keys
      .filter((key) => !before.has(key) && this.values.has(key))
      .map((key) => [key, this.values.get(key)]);
  }

  settle() {
    for (const [key, value] of this.echoes.splice(0)) this.put(key + ECHO, echoOf(value));
    this.expire();
  }
}

/** Builds a `Map` from events alone, and checks that each follows from the last. */
function mirror(source, heard, options) {
  const copy = new Map();
  source.addListener(({ type, key, oldValue, newValue }) => {
    heard.push(key);
    expect(copy.get(key)).toBe(oldValue);
    expect(type).toBe(oldValue === undefined ? 'inserted' : newValue === undefined ? 'deleted' : 'updated');
    if (type === 'deleted') copy.delete(key);
    else copy.set(key, newValue);
  }, options);
  return copy;
}

const key = fc.nat(25);
const ttl = fc.constantFrom(undefined, undefined, 5, 40, Infinity);
const plainStep = fc.oneof(
  { arbitrary: fc.tuple(fc.constant('put'), key, ttl), weight: 12 },
  { arbitrary: fc.tuple(fc.constantFrom('putIfAbsent', 'replace'), key, ttl), weight: 2 },
  { arbitrary: fc.tuple(fc.constant('putAll'), fc.array(key, { maxLength: 8 }), ttl), weight: 2 },
  { arbitrary: fc.tuple(fc.constantFrom('get', 'remove', 'update'), key), weight: 8 },
  { arbitrary: fc.tuple(fc.constant('wait'), fc.nat(12)), weight: 4 },
  fc.tuple(fc.constant('replaceAll'), fc.uniqueArray(key, { maxLength: 15 }), ttl),
  fc.tuple(fc.constant('removeAll'), filters),
  fc.tuple(fc.constantFrom('clear', 'updateAll'), key),
);
const orTransactionOf = (inner) =>
  fc.oneof(
    { arbitrary: plainStep, weight: 5 },
    fc.tuple(fc.constant('transaction'), fc.array(inner, { maxLength: 6 }), fc.boolean()),
  );
const step = orTransactionOf(orTransactionOf(orTransactionOf(plainStep)));

/** Takes a step in the model. Returns the arguments for the cache's method of that name, and what that is to give. */
function predict([name, argument, life], model, random) {
  const old = model.values.get(argument);
  const newRow = () => ({ ...randomRow(random), serial: random(3) === 0 ? null : random(30) });
  const row = newRow();
  const { many, serial } = row;
  const recipe = (draft) => Object.assign(draft, { many, serial });
  if (name === 'put' || name === 'putIfAbsent' || name === 'replace') {
    if (name === 'put' || (name === 'replace') === (old !== undefined)) model.put(argument, row, life);
    else model.use(argument);
    return [[argument, row, { ttl: life }], old];
  }
  if (name === 'putAll') {
    const pairs = argument.map((each) => [each, newRow()]);
    for (const pair of pairs) model.put(...pair, life);
    return [[pairs, { ttl: life }]];
  }
  if (name === 'replaceAll') {
    const pairs = argument.map((each) => [each, (random(2) && model.values.get(each)) || newRow()]);
    const same = (a, b) => a.many === b.many && a.serial === b.serial && a.few === b.few;
    const known = pairs.filter(([each]) => model.values.has(each));
    const unchanged = known.filter(([each, value]) => same(model.values.get(each), value));
    const counts = {
      inserted: pairs.length - known.length,
      updated: known.length - unchanged.length,
      deleted: model.values.size - known.length,
      unchanged: unchanged.length,
    };
    for (const each of model.values.keys()) if (!argument.includes(each)) model.values.delete(each);
    for (const pair of pairs) model.set(pair[0], unchanged.includes(pair) ? model.values.get(pair[0]) : pair[1], life);
    model.evict();
    return [[pairs, { ttl: life, same }], counts];
  }
  if (name === 'update' || name === 'updateAll') {
    const revised = old && model.use(argument, { ...old, many, serial });
    model.evict();
    if (name === 'update') return [[argument, recipe], revised];
    return [[{ evaluateEntry: (entry) => entry.key === argument }, recipe], old ? 1 : 0];
  }
  if (name === 'removeAll') {
    const doomed = expectedEntries(model.values, argument, { compareEntries: () => 0 });
    for (const entry of doomed) model.values.delete(entry.key);
    return [[argument.filter], doomed.length];
  }
  if (name === 'get') return [[argument], model.use(argument)];
  if (name === 'remove') model.values.delete(argument);
  else model.values.clear();
  return name === 'remove' ? [[argument], old] : [[]];
}

/** Takes a step in both, inside `depth` transactions. */
function apply(action, world, depth) {
  const { cache, model, random, heard, isUnique, checkReads } = world;
  const [name, argument, isThrown] = action;
  const saved = model.save();
  const before = { slots: cache.keySet(), now: model.now, heard: heard.length, evictions: cache.stats().evictions };
  const isRefused = () => depth === 0 && isUnique && model.hasClash;
  if (name === 'wait') {
    model.now += argument;
  } else if (name === 'transaction') {
    const failure = new Error('on purpose');
    try {
      cache.transaction(() => {
        for (const inner of argument) {
          apply(inner, world, depth + 1);
          checkReads();
          expect(heard.length).toBe(before.heard);
        }
        if (isThrown) throw failure;
      });
      expect(isRefused()).toBe(false);
      if (depth === 0) model.net(saved.values);
    } catch (error) {
      if (error !== failure && !(error instanceof UniqueViolationError && isRefused())) throw error;
      expect(heard.length).toBe(before.heard);
      Object.assign(model, saved);
      expect(cache.stats().evictions).toBe(before.evictions);
      if (model.now === before.now) expect(cache.keySet()).toEqual(before.slots);
    }
  } else {
    const [args, result] = predict(action, model, random);
    if (isRefused()) {
      expect(() => cache[name](...args)).toThrow(UniqueViolationError);
      Object.assign(model, saved);
      expect([cache.keySet(), heard.length, cache.stats().evictions]).toEqual([
        before.slots,
        before.heard,
        before.evictions,
      ]);
    } else {
      expect(localized(cache[name](...args))).toEqual(localized(result));
    }
  }
  if (depth === 0) model.settle();
  else model.expire();
}

test('queries, views, size and mirrors built from events agree with a model after every step', () => {
  const options = fc.record({
    ttl: fc.constantFrom(undefined, 30),
    maxEntries: fc.constantFrom(undefined, 1, 12),
    maxWeight: fc.constantFrom(undefined, undefined, 8, 40),
  });
  const steps = fc.array(step, { minLength: 35, maxLength: 35 });
  const setting = fc.tuple(fc.integer(), options, fc.boolean(), indexSets, filters, orders);
  fc.assert(
    fc.property(setting, steps, ([seed, bounds, isUnique, indexes, query, sorting], script) => {
      const random = randomSource(seed);
      const model = new Model(bounds);
      const errors = [];
      const heard = [];
      const onError = (error) => errors.push(error);
      const cache = new Cache({ ...bounds, weigh: bounds.maxWeight && weigh, clock: () => model.now, onError });
      for (const index of indexes) cache.addIndex(...index);
      cache.addIndex('serial', { unique: isUnique, ordered: seed % 2 === 0 });
      cache.addListener(({ type, key, newValue }) => {
        if (type === 'inserted' && isEchoed(key)) cache.put(key + ECHO, echoOf(newValue));
      });
      const secondPage = query.filter.asLimitFilter(3);
      secondPage.nextPage();
      const views = [
        [query.filter, 0, Infinity],
        [query.filter.asLimitFilter(3), 0, 3],
        [secondPage, 3, 6],
      ].map(([filter, from, to]) => {
        const view = cache.view(filter, sorting.order);
        return { view, copy: mirror(view, heard), from, to };
      });
      const mirrors = {
        whole: mirror(cache, heard),
        filtered: mirror(cache, heard, { filter: query.filter }),
        one: mirror(cache, heard, { key: 3 }),
      };

      const checkReads = () => {
        const expected = keysOf(expectedEntries(model.values, query, sorting));
        // Whichever is read first must remove what has expired.
        if (random(2) === 0) expect(views[0].view.size).toBe(expected.length);
        expect(cache.size).toBe(model.values.size);
        expect(cache.keySet(query.filter.asLimitFilter(999), sorting.order)).toEqual(expected);
        expect(views.map(({ view }) => view.keySet())).toEqual(views.map(({ from, to }) => expected.slice(from, to)));
        return expected;
      };

      for (const action of script) {
        apply(action, { cache, model, random, heard, isUnique, checkReads }, 0);
        const expected = checkReads();
        const summary = (rows) => Array.from(rows, ([key, { many, serial }]) => `${key} ${many} ${serial}`).sort();
        expect(summary(mirrors.whole)).toEqual(summary(model.values));
        expect([...mirrors.filtered.keys()].sort()).toEqual(expected.sort());
        expect(mirrors.one.get(3)).toBe(mirrors.whole.get(3));
        for (const { view, copy } of views) {
          expect(copy.size).toBe(view.size);
          expect(view.entrySet().filter(({ key, value }) => copy.get(key) !== value)).toEqual([]);
        }
        expect(errors).toEqual([]);
      }
    }),
    { seed: Number(process.env.SEED ?? 20261221), numRuns: 60 * Number(process.env.EFFORT ?? 1) },
  );
});
