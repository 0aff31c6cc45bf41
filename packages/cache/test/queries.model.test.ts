import { Cache } from '@trl/cache';
import { ConditionalExtractor } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, inject, test } from 'vitest';
import { expectedEntries, filters, indexSets, keysOf, orders, randomRow, randomSource } from './model/queries.js';

const SEED = Number(process.env.SEED ?? 20261221);
const EFFORT = Number(process.env.EFFORT ?? 1);
const BY_KEY = { compareEntries: (a, b) => a.key - b.key };

/** A cache and a plain `Map` that are given the same random writes. */
function twins(seed, size, earlyIndexes) {
  const random = randomSource(seed);
  const cache = new Cache();
  const model = new Map();
  for (const index of earlyIndexes) cache.addIndex(...index);
  const put = (key) => cache.put(key, model.set(key, randomRow(random)).get(key));
  const write = (count) => {
    for (let i = 0; i < count; i++) {
      const key = random(size + 10);
      if (random(3) > 0) put(key);
      else expect(cache.remove(key) !== undefined).toBe(model.delete(key));
    }
  };
  for (let i = 0; i < size; i++) put((i * 7919) % size);
  return { cache, model, write, random };
}

const sizes = fc.constantFrom(0, 20, 300, 300, 2500);
const sortedKeys = (cache, filter) => cache.keySet(filter).sort((a, b) => a - b);

test('this run generates code only if it is meant to', () => {
  let isAllowed = true;
  try {
    new Function('');
  } catch {
    isAllowed = false;
  }
  expect(isAllowed).toBe(inject('generatesCode'));
});

test('queries, orders and pages agree with a plain model, under any indexes and writes', () => {
  const steps = fc.array(fc.tuple(filters, orders, fc.constantFrom(1, 7, 60), fc.nat(40)), {
    minLength: 10,
    maxLength: 10,
  });
  fc.assert(
    fc.property(fc.integer(), sizes, indexSets, fc.nat(10), steps, (seed, size, indexes, early, queries) => {
      const { cache, model, write, random } = twins(seed, size, indexes.slice(0, early));
      for (const index of indexes) cache.addIndex(...index);
      for (const [query, sorting, pageSize, writes] of queries) {
        const { filter } = query;
        const expected = keysOf(expectedEntries(model, query, sorting));
        expect(sortedKeys(cache, filter)).toEqual(expected.toSorted((a, b) => a - b));
        expect(cache.count(filter)).toBe(expected.length);
        expect(cache.trace(filter, sorting.order).keysAfter).toBe(expected.length);
        if (sorting.order) expect(cache.keySet(filter, sorting.order)).toEqual(expected);

        const limit = filter.asLimitFilter(pageSize);
        for (const move of [0, 1, 1, 1, 1, -1, -1, 0, 1, random(9), -1, 1]) {
          limit.setPage(limit.page + move);
          const start = limit.page * pageSize;
          expect(cache.keySet(limit, sorting.order)).toEqual(expected.slice(start, start + pageSize));
        }

        if (writes === 40) {
          expect(cache.removeAll(filter)).toBe(expected.length);
          for (const key of expected) model.delete(key);
        }
        write(writes);
      }
    }),
    { seed: SEED, numRuns: 60 * EFFORT },
  );
});

test('an any of many branches agrees with a plain model', () => {
  const branches = fc.array(fc.tuple(filters, fc.nat(600)), { minLength: 70, maxLength: 110 });
  fc.assert(
    fc.property(fc.integer(), indexSets, branches, filters, (seed, indexes, given, outer) => {
      const { cache, model } = twins(seed, 300, [['many', true], ...indexes.filter(([on]) => on !== 'many')]);
      const any = Filters.any(given.map(([{ filter }, n]) => Filters.between('many', n, n + 20).and(filter)));
      const passes = (entry) =>
        given.some(([part, n]) => entry.value.many >= n && entry.value.many <= n + 20 && part.passes(entry));
      const cases = [
        [any, passes],
        [outer.filter.and(Filters.not(any)), (entry) => outer.passes(entry) && !passes(entry)],
      ];
      for (const [filter, test] of cases) {
        expect(sortedKeys(cache, filter)).toEqual(keysOf(expectedEntries(model, { passes: test }, BY_KEY)));
      }
    }),
    { seed: SEED, numRuns: 10 * EFFORT },
  );
});

test('an entry that stays unchanged is seen exactly once, whatever is written between pages', () => {
  fc.assert(
    fc.property(
      fc.integer(),
      indexSets,
      filters,
      orders,
      fc.constantFrom(3, 25),
      (seed, indexes, query, sorting, pageSize) => {
        const { cache, model, write } = twins(seed, 200, indexes);
        const limit = query.filter.asLimitFilter(pageSize);
        let edge;
        for (let page = 0; page < 8; page++, limit.nextPage()) {
          const rest = expectedEntries(model, query, sorting).filter(
            (entry) => !edge || sorting.compareEntries(entry, edge) > 0,
          );
          const entries = cache.entrySet(limit, sorting.order);
          expect(keysOf(entries)).toEqual(keysOf(rest.slice(0, pageSize)));
          edge = entries.at(-1) ?? edge;
          if (!edge) return;
          if (page % 3 === 0 && model.delete(edge.key)) cache.remove(edge.key);
          write(page % 2 === 0 ? 15 : 0);
        }
      },
    ),
    { seed: SEED, numRuns: 100 * EFFORT },
  );
});

test('conditional indexes change no result, whether or not the query implies their condition', () => {
  fc.assert(
    fc.property(
      fc.integer(),
      indexSets,
      filters,
      fc.array(fc.tuple(filters, orders), { minLength: 4, maxLength: 4 }),
      (seed, indexes, condition, queries) => {
        const conditional = indexes.map(([extractor, ...rest]) => [
          new ConditionalExtractor(condition.filter, extractor),
          ...rest,
        ]);
        const { cache, model, write } = twins(seed, 200, [...conditional, ...indexes.slice(0, 2)]);
        for (const [query, sorting] of queries) {
          const implying = { passes: (entry) => query.passes(entry) && condition.passes(entry) };
          const filter = query.filter.and(condition.filter);
          expect(sortedKeys(cache, query.filter)).toEqual(keysOf(expectedEntries(model, query, BY_KEY)));
          expect(sortedKeys(cache, filter)).toEqual(keysOf(expectedEntries(model, implying, BY_KEY)));
          expect(cache.keySet(filter.asLimitFilter(3), sorting.order)).toEqual(
            keysOf(expectedEntries(model, implying, sorting).slice(0, 3)),
          );
          write(10);
        }
      },
    ),
    { seed: SEED, numRuns: 100 * EFFORT },
  );
});

test('an index on an extractor that throws changes no result and causes no error', () => {
  const length = (row) => row.nested.text.length;
  const guarded = (filter) => Filters.isNotNull('nested').and(filter);
  fc.assert(
    fc.property(fc.integer(), indexSets, filters, fc.boolean(), fc.nat(4), (seed, indexes, query, ordered, limit) => {
      const { cache, model, write } = twins(seed, 200, [...indexes, [length, ordered]]);
      write(20);
      const isShort = ({ value }) => value.nested !== null && length(value) <= limit;
      const cases = [
        [guarded(Filters.lessEqual(length, limit)).and(query.filter), (entry) => isShort(entry) && query.passes(entry)],
        [guarded(Filters.lessEqual(length, limit)).or(query.filter), (entry) => isShort(entry) || query.passes(entry)],
        [Filters.not(guarded(Filters.lessEqual(length, limit))), (entry) => !isShort(entry)],
        [Filters.isNull('nested').or(Filters.greater(length, limit)), (entry) => !isShort(entry)],
      ];
      for (const [filter, passes] of cases) {
        expect(sortedKeys(cache, filter)).toEqual(keysOf(expectedEntries(model, { passes }, BY_KEY)));
      }
    }),
    { seed: SEED, numRuns: 60 * EFFORT },
  );
});

test('an asynchronous query gives what a synchronous one does', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer(),
      fc.constantFrom(100, 900),
      indexSets,
      filters,
      orders,
      async (seed, size, indexes, query, sorting) => {
        const { cache, model } = twins(seed, size, indexes);
        const expected = keysOf(expectedEntries(model, query, sorting));
        const whole = keysOf(await cache.entrySetAsync(query.filter, sorting.order));
        expect(sorting.order ? whole : whole.sort((a, b) => a - b)).toEqual(expected);
        const limit = query.filter.asLimitFilter(9);
        for (const page of [0, 1, 2, 1, 70]) {
          limit.setPage(page);
          expect(keysOf(await cache.entrySetAsync(limit, sorting.order))).toEqual(
            expected.slice(page * 9, page * 9 + 9),
          );
        }
      },
    ),
    { seed: SEED, numRuns: 40 * EFFORT },
  );
});

test('wide ranges on a dense condition agree with a plain model, as writes move and replace the values', () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(3, 1000), (seed, spread) => {
      const random = randomSource(seed);
      const cache = new Cache();
      const model = new Map();
      cache.addIndex('side');
      cache.addIndex('n', true);
      const put = (key) => {
        const row = { side: random(3), n: random(20) === 0 ? [null, 'text', NaN][random(3)] : random(spread) };
        cache.put(key, model.set(key, row).get(key));
      };
      for (let key = 0; key < 1000; key++) put(key);
      for (let round = 0; round < 100; round++) {
        const [side, low, high] = [random(3), random(spread) / 2, spread - random(spread) / 2];
        const [includeLow, includeHigh, isInside] = [0, 0, 0].map(() => random(2) === 0);
        const range = Filters.between('n', Math.floor(low), Math.floor(high), includeLow, includeHigh);
        const filter = Filters.equal('side', side).and(isInside ? range : Filters.not(range));
        const expected = [...model.keys()].filter((key) => filter.evaluate(model.get(key)));
        expect(sortedKeys(cache, filter.honorOrder())).toEqual(expected.sort((a, b) => a - b));
        for (let i = 0; i < 3; i++) put(random(1000 + 10 * round));
        const removed = random(1000);
        expect(cache.remove(removed) !== undefined).toBe(model.delete(removed));
      }
    }),
    { seed: SEED, numRuns: 6 * EFFORT },
  );
});
