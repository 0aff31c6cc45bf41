// The corners of the engine that random queries over random rows seldom reach, each against a plain model.
import { Aggregators, Cache } from '@trl/cache';
import { Extractors } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectedEntries, filters, indexSets, keysOf, randomRow, randomSource } from './model/queries.js';
import { compare, textOf } from './model/values.js';

const runs = (numRuns) => ({
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: numRuns * Number(process.env.EFFORT ?? 1),
});
const ascending = (keys) => keys.toSorted((a, b) => a - b);
const keysWhere = (rows, passes) => rows.flatMap((row, key) => (passes(row) ? [key] : []));

function cacheOf(rows, indexes, options) {
  const cache = new Cache(options);
  cache.putAll(rows.entries());
  for (const index of indexes) cache.addIndex(...index);
  return cache;
}

test('indexes follow arrays that are changed in place and put again', () => {
  const property = fc.property(fc.integer(), fc.boolean(), (seed, isOrdered) => {
    const random = randomSource(seed);
    const rows = Array.from({ length: 30 }, () => ({ tags: [random(4), random(4)] }));
    const cache = cacheOf(rows, [['tags', isOrdered]], { freeze: false });
    for (let step = 0; step < 100; step++) {
      const key = random(rows.length);
      if (random(2) === 0) rows[key].tags[random(2)] = random(4);
      cache.put(key, rows[key]);
      const tag = random(4);
      expect(ascending(cache.keySet(Filters.contains('tags', tag)))).toEqual(
        keysWhere(rows, ({ tags }) => tags.includes(tag)),
      );
    }
  });
  fc.assert(property, runs(4));
});

test('a range within a dense condition finds the tuples that an index cannot order', () => {
  const pair = Extractors.multi('n', 'anything');
  const property = fc.property(fc.integer(), (seed) => {
    const random = randomSource(seed);
    const rows = Array.from({ length: 1000 }, () => ({ ...randomRow(random), side: random(2), n: random(100) }));
    const cache = cacheOf(rows, [['side'], [pair, true]]);
    for (let round = 0; round < 30; round++) {
      const [low, high] = [random(40), 50 + random(40)];
      const filter = Filters.equal('side', 1)
        .and(Filters.between(pair, [low], [high]))
        .honorOrder();
      const passes = ({ side, n }) => side === 1 && n >= low && n < high;
      expect(ascending(cache.keySet(filter))).toEqual(keysWhere(rows, passes));
    }
  });
  fc.assert(property, runs(2));
});

test('an xor of many branches passes what an odd number of them do', () => {
  const starts = fc.array(fc.nat(280), { minLength: 33, maxLength: 80 });
  const property = fc.property(starts, (lows) => {
    const rows = Array.from({ length: 3000 }, (_, key) => ({ n: key % 600 }));
    const filter = lows.map((low) => Filters.between('n', low, low + 4)).reduce((all, next) => all.xor(next));
    const passes = ({ n }) => lows.filter((low) => n >= low && n <= low + 4).length % 2 === 1;
    expect(ascending(cacheOf(rows, [['n', true]]).keySet(filter))).toEqual(keysWhere(rows, passes));
  });
  fc.assert(property, runs(6));
});

test('an asynchronous query finds the entries on which an index threw', async () => {
  const length = (row) => row.nested.text.length;
  const property = fc.asyncProperty(fc.integer(), fc.boolean(), fc.nat(4), async (seed, isOrdered, wanted) => {
    const random = randomSource(seed);
    const rows = Array.from({ length: 900 }, () => randomRow(random));
    const cache = cacheOf(rows, [[length, isOrdered], ['nested']]);
    const filter = Filters.isNull('nested').or(Filters.equal(length, wanted));
    const passes = (row) => row.nested === null || length(row) === wanted;
    expect(ascending(keysOf(await cache.entrySetAsync(filter)))).toEqual(keysWhere(rows, passes));
  });
  await fc.assert(property, runs(6));
});

test('doubles are added up in one order, whichever index finds them', () => {
  const property = fc.property(fc.integer(), fc.constantFrom(3, 40, 2000), fc.boolean(), (seed, size, isIndexed) => {
    const random = randomSource(seed);
    const rows = Array.from({ length: size }, (_, key) => ({ rank: -key, amount: (1 + random(99)) / 10 ** random(6) }));
    const cache = cacheOf(rows, [['rank', true], ...(isIndexed ? [['amount', true]] : [])]);
    for (const count of [3, Math.min(30, size), size]) {
      const expected = rows.slice(0, count).reduce((sum, row) => sum + row.amount, 0);
      expect(cache.aggregate(Filters.greater('rank', -count), Aggregators.sum('amount'))).toBe(expected);
    }
  });
  fc.assert(property, runs(20));
});

test('groups, distinct values and extremes are the stored values that the model finds', () => {
  const paths = fc.constantFrom('scalar', 'sortable', 'anything', 'price', 'few');
  const property = fc.property(
    fc.integer(),
    indexSets,
    fc.option(filters, { freq: 2 }),
    paths,
    (seed, indexes, query, path) => {
      const random = randomSource(seed);
      const rows = Array.from({ length: 200 }, () => randomRow(random));
      const cache = cacheOf(rows, indexes);
      const aggregate = (aggregator) => cache.aggregate(query?.filter ?? null, aggregator);
      const values = expectedEntries(rows.entries(), query ?? { passes: () => true }, { compareEntries: () => 0 }).map(
        ({ value }) => value[path] ?? null,
      );
      const groups = new Map();
      for (const value of values) groups.set(textOf(value), [...(groups.get(textOf(value)) ?? []), value]);
      const expected = [...groups.values()];

      const counts = [...aggregate(Aggregators.groupBy(path, Aggregators.count()))];
      expect(counts.map(([, count]) => count)).toEqual(expected.map((group) => group.length));
      counts.forEach(([value], i) => expectStored(value, expected[i][0]));
      const firsts = expected.map(([first]) => first).filter((value) => value !== null);
      const distinct = aggregate(Aggregators.distinct(path));
      expect(distinct).toHaveLength(firsts.length);
      distinct.forEach((value, i) => expectStored(value, firsts[i]));
      if (path === 'anything') return;
      const sorted = firsts.toSorted(compare);
      expectStored(aggregate(Aggregators.min(path)), sorted[0] ?? null);
      expectStored(aggregate(Aggregators.max(path)), sorted.at(-1) ?? null);
    },
  );
  fc.assert(property, runs(80));
});

/** A Map makes 0 of -0, so the two count as one here. */
function expectStored(actual, stored) {
  if (actual !== stored) expect(actual).toBe(stored);
}
