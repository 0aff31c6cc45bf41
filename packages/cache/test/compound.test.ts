import { Cache } from '@trl/cache';
import { ConditionalExtractor, Extractors, compareValues, orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { FIELDS, bursts, check, underWrites } from './model/tables.js';

const upTo = (length) => Array.from({ length }, (_, i) => i);
const leaves = (step) =>
  step.steps.length > 0 ? step.steps.flatMap(leaves) : [`${step.operation} ${step.index}: ${step.description}`];

const CONDITIONS = [
  (field, draw) => Filters.equal(field, draw(field)),
  (field, draw) => Filters.equal(field, draw(field)),
  (field, draw) => Filters.equal(field, draw(field)),
  (field, draw) => Filters.between(field, draw(field), draw(field), false, true),
  (field, draw) => Filters.greaterEqual(field, draw(field)),
  (field, draw) => Filters.less(field, draw(field)),
  (field, draw) => Filters.in(field, [draw(field), draw(field), null]),
  (field, draw) => Filters.notEqual(field, draw(field)),
  (field) => Filters.like(field, 'x%'),
  (field) => Filters.isNull(field),
];

function drawFilter(draw, pick) {
  const fields = pick([[], ['a'], ['a'], ['a', 'b'], ['b', 'a'], FIELDS, ['b'], ['a', 'c']]);
  return Filters.all(fields.map((field) => pick(CONDITIONS)(field, draw)));
}

/** An order, and the same as a plain comparison of entries. */
function drawOrder(pick) {
  const fields = pick([[], ['a'], ['b'], ['c'], ['b', 'c'], ['b', 'c'], FIELDS, ['a', 'b'], ['c', 'b'], ['b', 'key']]);
  const criteria = fields.map((field) => [field, pick(['asc', 'desc']), pick([null, null, 'nullsFirst', 'nullsLast'])]);
  const order = criteria.reduce((sofar, [field, direction, nulls]) => {
    const extractor = field === 'key' ? Extractors.key() : field;
    const next = sofar ? sofar.thenBy(extractor, direction) : orderBy(extractor, direction);
    return nulls ? next[nulls]() : next;
  }, undefined);
  const compare = (x, y) => {
    for (const [field, direction, nulls] of criteria) {
      const [p, q] = [x, y].map(({ key, value }) => (field === 'key' ? key : (value?.[field] ?? null)));
      if (nulls && (p === null) !== (q === null)) return (p === null) === (nulls === 'nullsFirst') ? -1 : 1;
      if (compareValues(p, q) !== 0) return compareValues(p, q) * (direction === 'asc' ? 1 : -1);
    }
    return compareValues(x.key, y.key);
  };
  return { order, compare };
}

test('compound indexes change no result, order or page, with nulls in any part and columns that change type', () => {
  const paths = fc.constantFrom(['a'], ['a', 'b'], FIELDS, FIELDS, ['a', 'c'], ['b', 'c'], 'a', 'b', 'c');
  const indexes = fc.uniqueArray(fc.tuple(paths, fc.constantFrom(true, true, true, false)), {
    minLength: 1,
    maxLength: 3,
    selector: ([on]) => JSON.stringify(on),
  });
  const property = fc.property(bursts, indexes, fc.boolean(), (writes, wanted, isIndexedFirst) => {
    const addIndexes = (cache) => wanted.forEach(([on, ordered]) => cache.addIndex(on, { ordered }));
    underWrites(writes, addIndexes, isIndexedFirst, (cache, twin, draw, pick) => {
      for (let round = 0; round < 8; round++) {
        const plain = drawFilter(draw, pick);
        const filter = pick([plain, plain, plain, Filters.not(plain), plain.or(drawFilter(draw, pick))]);
        const { order, compare } = drawOrder(pick);
        const matches = [...twin].filter((entry) => filter.evaluateEntry(entry)).sort(compare);
        const expected = matches.map((entry) => entry.key);
        expect(cache.keySet(filter).sort(compareValues)).toEqual(expected.toSorted(compareValues));
        if (order) expect(cache.keySet(filter, order)).toEqual(expected);

        const size = pick([1, 3, 20]);
        const limit = filter.asLimitFilter(size);
        for (const page of [0, 1, 2, 1, 5, 4, 3]) {
          limit.setPage(page);
          expect(cache.keySet(limit, order)).toEqual(expected.slice(page * size, (page + 1) * size));
        }

        // A cursor from anywhere in the order, even outside the filter.
        const before = twin.page(null, { size: pick(upTo(twin.size + 1)) + 1, order });
        if (before.next === null) continue;
        const rest = matches.filter((entry) => compare(entry, before.entries.at(-1)) > 0);
        expect(cache.page(filter, { size, order, after: before.next }).entries).toEqual(rest.slice(0, size));
      }
    });
  });
  check(property, 100);
});

describe('an ordered index on tenant, status and time', () => {
  const read = vi.fn((row) => row.at);
  const cache = new Cache();
  cache.putAll(upTo(6000).map((n) => [n, { tenant: `t${n % 3}`, status: n % 4, at: n, note: n % 7 }]));
  cache.addIndex(['tenant', 'status', read], { ordered: true });
  const name = [...cache.indexes][0].extractor.toString();
  const tenant = Filters.equal('tenant', 't1');
  const open = tenant.and(Filters.equal('status', 2));

  test('serves equalities on its first parts, and a range or a list on the next', () => {
    const plans = [tenant, Filters.greater('status', 1).and(tenant), tenant.and(Filters.in('status', [0, 3]))];
    expect(plans.map((filter) => leaves(cache.trace(filter)))).toEqual([
      [`index ${name}: tenant = 't1'`],
      [`index ${name}: tenant = 't1' and status > 1`],
      [`index ${name}: tenant = 't1' and status in (0, 3)`],
    ]);
    expect(leaves(cache.explain(Filters.equal('status', 2)))).toEqual(['scan null: status = 2']);
  });

  test.each([
    [open, orderBy(read, 'desc')],
    [tenant, orderBy('status').thenBy(read, 'desc')],
    [tenant, orderBy('status', 'desc').thenBy(read)],
    [null, orderBy('tenant', 'desc').thenBy('status').thenBy(read, 'desc')],
  ])('walks to every page of %s by %s, and reads few other rows', (filter, order) => {
    const deep = cache.page(filter, { size: 300, order }).next;
    read.mockClear();
    expect(cache.page(filter, { size: 20, order, after: deep }).entries).toHaveLength(20);
    expect(read.mock.calls.length).toBeLessThan(50);
    expect(leaves(cache.trace((filter ?? Filters.always()).asLimitFilter(20), order))).toEqual([
      `walk ${name}: ${order}`,
    ]);
  });
});

test('a conditional compound index serves only the queries that imply its condition', () => {
  const cache = new Cache();
  cache.putAll(upTo(300).map((n) => [n, { a: n % 3, b: n, isLive: n % 2 === 0 }]));
  const isLive = Filters.equal('isLive', true);
  cache.addIndex(new ConditionalExtractor(isLive, Extractors.multi('a', 'b')), { ordered: true });
  const top = (filter) => cache.keySet(filter.asLimitFilter(2), orderBy('b', 'desc'));
  expect([top(Filters.equal('a', 1)), top(Filters.equal('a', 2)), top(Filters.equal('a', 2).and(isLive))]).toEqual([
    [298, 295],
    [299, 296],
    [296, 290],
  ]);
  expect(cache.count(Filters.not(Filters.equal('a', 2)).and(isLive))).toBe(100);
});

test('an index on array keys is walked, as writes go on', () => {
  const cache = new Cache();
  cache.putAll(upTo(500).map((n) => [[n % 5, n], n]));
  cache.addIndex(Extractors.key(), true);
  const page = Filters.always().asLimitFilter(2);
  expect([cache.values(page), cache.trace(page).steps[0].operation]).toEqual([[0, 5], 'walk']);
  cache.remove([0, 0]);
  cache.put([0, 7], 7);
  expect([cache.values(page), cache.trace(page).steps[0].operation]).toEqual([[5, 7], 'walk']);
});

test('the options of an index are checked, and a misspelt one is named', () => {
  const cache = new Cache();
  expect(() => cache.addIndex('a', { orderd: true })).toThrow(/no option "orderd"/);
  expect(() => cache.addIndex('a', { text: 'yes' })).toThrow(/text must be true or false/);
  expect(() => cache.addIndex([])).toThrow(/one or more/);
  cache.addIndex(['a', 'b'], true);
  cache.addIndex(Extractors.multi('a', 'b'), { ordered: true });
  expect([cache.indexes.size, cache.indexes.has(['a', 'b']), cache.removeIndex(['a', 'b'])]).toEqual([1, true, true]);
});
