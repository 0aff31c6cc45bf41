import { Aggregators, Cache } from '@trl/cache';
import { compareValues, orderBy, valuesEqual } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIELDS, bursts, check, underWrites } from './model/tables.js';

const { average, combine, count, distinct, groupBy, groupByEach, max, min, sum, top } = Aggregators;

const valuesOf = (entries, field) => entries.map(({ value }) => value?.[field] ?? null);
const present = (entries, field) => valuesOf(entries, field).filter((value) => value !== null);
const once = (values) => {
  const kept = [];
  for (const value of values) if (!kept.some((other) => valuesEqual(other, value))) kept.push(value);
  return kept;
};
const best = (values, sign) => values.reduce((a, b) => (a === null || compareValues(b, a) * sign > 0 ? b : a), null);
const elementsOf = ({ value }, field) => (Array.isArray(value?.[field]) ? value[field] : []);

/** An aggregator, and the same as a plain function of the entries in slot order. */
function drawAggregator(pick, depth = 0) {
  const field = pick(FIELDS);
  const inner = () => drawAggregator(pick, depth + 1);
  const grouped = (make, groupsOf) => {
    const [aggregator, fold] = inner();
    const model = (entries) => {
      const groups = once(entries.flatMap((entry) => groupsOf(entry)));
      const members = (group) => entries.filter((entry) => groupsOf(entry).some((each) => valuesEqual(each, group)));
      return new Map(groups.map((group) => [group, fold(members(group))]));
    };
    return [make(field, aggregator), model];
  };
  const leaves = [
    () => [count(), (entries) => entries.length],
    () => [min(field), (entries) => best(present(entries, field), -1)],
    () => [max(field), (entries) => best(present(entries, field), 1)],
    () => [distinct(field), (entries) => once(present(entries, field))],
    () => [
      top(3, orderBy(field, 'desc')),
      (entries) =>
        entries
          .toSorted((x, y) => compareValues(y.value?.[field], x.value?.[field]) || compareValues(x.key, y.key))
          .slice(0, 3),
    ],
    () => [
      { init: () => [], add: (keys, { key }) => void keys.push(key), finish: (keys) => keys },
      (entries) => entries.map(({ key }) => key),
    ],
  ];
  const branches = [
    () => grouped(groupBy, (entry) => valuesOf([entry], field)),
    () => grouped(groupBy, (entry) => valuesOf([entry], field)),
    () => grouped(groupByEach, (entry) => elementsOf(entry, field)),
    () => {
      const [[x, foldX], [y, foldY]] = [inner(), inner()];
      return [combine({ x, y }), (entries) => ({ x: foldX(entries), y: foldY(entries) })];
    },
  ];
  return pick(depth < 2 ? [...leaves, ...branches] : leaves)();
}

/** Maps as lists, so that the order of their groups is compared too. */
function listed(result) {
  if (result instanceof Map)
    return [...result].map(([group, inner]) => [Object.is(group, -0) ? 0 : group, listed(inner)]);
  return result?.constructor === Object ? Object.entries(result).map(([name, inner]) => [name, listed(inner)]) : result;
}

function outcomeOf(work) {
  try {
    return listed(work());
  } catch (error) {
    return error.message;
  }
}

test('aggregates give the stored values, the same groups in the same order and the same sums, with any index', () => {
  const indexes = fc.uniqueArray(fc.tuple(fc.constantFrom(...FIELDS, FIELDS), fc.boolean()), {
    maxLength: 4,
    minLength: 2,
    selector: ([on]) => on,
  });
  const property = fc.property(bursts, indexes, fc.boolean(), (writes, wanted, isIndexedFirst) => {
    const addIndexes = (cache) => wanted.forEach(([on, ordered]) => cache.addIndex(on, { ordered }));
    underWrites(writes, addIndexes, isIndexedFirst, (cache, twin, draw, pick) => {
      for (let round = 0; round < 5; round++) {
        const filter = pick([null, null, Filters.greaterEqual('a', draw('a')), Filters.notEqual('b', draw('b'))]);
        const [aggregator, model] = drawAggregator(pick);
        const entries = [...twin].filter((entry) => filter?.evaluateEntry(entry) ?? true);
        const expected = listed(model(entries));
        expect(listed(cache.aggregate(filter, aggregator))).toEqual(expected);
        const state = aggregator.init();
        for (const entry of entries) aggregator.add(state, entry);
        expect(listed(aggregator.finish(state))).toEqual(expected);

        const total = pick([sum, average])(pick(FIELDS));
        for (const sums of [total, groupBy(pick(FIELDS), total)]) {
          expect(outcomeOf(() => cache.aggregate(filter, sums))).toEqual(outcomeOf(() => twin.aggregate(filter, sums)));
        }
      }
    });
  });
  check(property, 40);
});

test('facets come from one pass over the matches', () => {
  const cache = new Cache();
  cache.putAll([
    [1, { brand: 'a', price: 5, tags: ['new', 'sale', 'new'] }],
    [2, { brand: 'b', price: 7, tags: new Set(['sale']) }],
    [3, { brand: 'a', price: 9, tags: 'sale' }],
  ]);
  let tested = 0;
  const facets = combine({
    total: count(),
    brands: groupBy('brand', sum('price')),
    tags: groupByEach('tags', count()),
  });
  expect(
    cache.aggregate(
      Filters.predicate(() => ++tested),
      facets,
    ),
  ).toEqual({
    total: 3,
    brands: new Map([
      ['a', 14],
      ['b', 7],
    ]),
    tags: new Map([
      ['new', 1],
      ['sale', 2],
    ]),
  });
  expect(tested).toBe(3);
});

test('combine refuses what is not an object of aggregators, and takes any name', () => {
  expect(() => combine([count()])).toThrow(/object of aggregators/);
  expect(() => combine({ total: 5 })).toThrow(/Expected an aggregator/);
  expect(Object.entries(new Cache().aggregate(null, combine({ ['__proto__']: count() })))).toEqual([['__proto__', 0]]);
});
