import { Cache } from '@trl/cache';
import { Extractors, compareValues, valuesEqual } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const { each, identity } = Extractors;

class Tag {
  constructor(name) {
    this.name = name;
  }
}

const elementsOf = (value) => (Array.isArray(value) || value instanceof Set ? [...value] : undefined);
const isQuantity = (value) => (typeof value === 'number' && value === value) || typeof value === 'bigint';

const SCALARS = [
  0,
  1,
  2,
  3,
  2n,
  NaN,
  'abc',
  'ABCd',
  'xábc',
  null,
  undefined,
  true,
  new Date(1),
  new Date(2),
  [1],
  new Tag('a'),
];
const scalar = fc.constantFrom(...SCALARS);
const collectionOf = (element) => {
  const array = fc.array(element, { maxLength: 3 });
  return fc.oneof(
    { arbitrary: array, weight: 5 },
    array.map((items) => new Set(items)),
    scalar,
  );
};
const line = fc.oneof(
  { arbitrary: fc.record({ a: scalar, b: scalar, parts: collectionOf(scalar) }), weight: 6 },
  scalar,
);
const row = fc.record({ lines: collectionOf(line), tags: collectionOf(scalar) });

// A test is a filter, and a plain function that says the same.
const on = (path, make, passes) => [
  make(path ?? identity()),
  (value) => passes((path ? value?.[path] : value) ?? null),
];
const comparisonOn = (path) =>
  fc.oneof(
    scalar.map((operand) =>
      on(
        path,
        (x) => Filters.equal(x, operand),
        (value) => valuesEqual(value, operand),
      ),
    ),
    fc.array(scalar).map((list) =>
      on(
        path,
        (x) => Filters.in(x, list),
        (value) => list.some((item) => valuesEqual(value, item)),
      ),
    ),
    fc.nat(3).map((n) =>
      on(
        path,
        (x) => Filters.greater(x, n),
        (value) => isQuantity(value) && value > n,
      ),
    ),
    fc.nat(3).map((n) =>
      on(
        path,
        (x) => Filters.lessEqual(x, n),
        (value) => isQuantity(value) && value <= n,
      ),
    ),
    fc.constantFrom(
      on(
        path,
        (x) => Filters.greater(x, new Date(1)),
        (value) => value instanceof Date && value.getTime() > 1,
      ),
      on(
        path,
        (x) => Filters.greaterEqual(x, new Tag('a')),
        (value) => value instanceof Tag || (value?.constructor === Object && compareValues(value, new Tag('a')) >= 0),
      ),
      on(
        path,
        (x) => Filters.search(x, 'ABC'),
        (value) => typeof value === 'string',
      ),
      on(
        path,
        (x) => Filters.startsWith(x, 'ab', true),
        (value) => value === 'abc' || value === 'ABCd',
      ),
      on(
        path,
        (x) => Filters.like(x, 'A%d'),
        (value) => value === 'ABCd',
      ),
    ),
  );
const logicOf = (leaf) => {
  const list = (combine, method) => (tests) => [
    combine(tests.map(([filter]) => filter)),
    (value) => tests[method](([, passes]) => passes(value)),
  ];
  const level = (part) =>
    fc.oneof(
      { arbitrary: part, weight: 3 },
      { arbitrary: fc.array(part, { minLength: 2, maxLength: 3 }).map(list(Filters.all, 'every')), weight: 2 },
      fc.array(part, { maxLength: 3 }).map(list(Filters.any, 'some')),
      part.map(([filter, passes]) => [Filters.not(filter), (value) => !passes(value)]),
    );
  return level(level(leaf));
};
const quantified = (path, inner) =>
  fc.tuple(fc.constantFrom('some', 'some', 'some', 'every'), inner).map(([method, [filter, passes]]) =>
    on(
      path,
      (x) => Filters[method](x, filter),
      (value) => elementsOf(value)?.[method](passes) ?? false,
    ),
  );
const ofLine = logicOf(
  fc.oneof(comparisonOn('a'), comparisonOn('a'), comparisonOn('b'), quantified('parts', comparisonOn())),
);
const query = logicOf(fc.oneof(quantified('lines', ofLine), quantified('tags', logicOf(comparisonOn()))));

const INDEXED = [each('lines', 'a'), each('lines', 'b'), each('lines', 'parts'), 'lines', 'tags'];
const OPTIONS = [undefined, {}, { ordered: true }, { text: true }, { ordered: true, text: true }];

test('some and every pass what a plain model does, under writes and with any index', () => {
  const write = fc.tuple(fc.nat(60), fc.option(row, { freq: 6 }));
  const round = fc.tuple(fc.array(write, { minLength: 25, maxLength: 40 }), fc.array(query, { minLength: 6 }));
  fc.assert(
    fc.property(fc.array(round, { minLength: 3, maxLength: 3 }), fc.nat(1), (rounds, indexedAfter) => {
      const model = new Map();
      const caches = OPTIONS.map(() => new Cache());
      rounds.forEach(([writes, queries], number) => {
        caches.forEach((cache, i) => {
          if (number === indexedAfter && OPTIONS[i])
            for (const extractor of INDEXED) cache.addIndex(extractor, OPTIONS[i]);
          for (const [key, value] of writes) void (value ? cache.put(key, value) : cache.remove(key));
        });
        for (const [key, value] of writes) void (value ? model.set(key, value) : model.delete(key));
        for (const [filter, passes] of queries) {
          const expected = [...model].flatMap(([key, value]) => (passes(value) ? key : [])).sort();
          for (const cache of caches) expect(cache.keySet(filter).sort(), String(filter)).toEqual(expected);
        }
      });
    }),
    { seed: 12, numRuns: 25 },
  );
}, 60_000);
