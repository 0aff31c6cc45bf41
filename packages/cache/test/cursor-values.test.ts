import { readFileSync } from 'node:fs';
import { Temporal } from '@js-temporal/polyfill';
import { Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { NameAndTypeMappings, serialize } from '@trl/terms';
import { ObjectId } from 'bson';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';

function cacheOf(values) {
  const cache = new Cache();
  cache.putAll(values.map((v, key) => [key, { v }]));
  return cache;
}

/** The keys of at most ten pages of one entry. */
function pagesOf(cache, order, afterEach = () => {}) {
  const keys = [];
  for (let after = ''; after !== null && keys.length < 10;) {
    const page = cache.page(null, { order, size: 1, after });
    keys.push(page.entries[0].key);
    afterEach(page.entries[0].key);
    after = page.next;
  }
  return keys;
}

test('the cursors of the first release still open', () => {
  const cursors = JSON.parse(readFileSync(new URL('fixtures/cursors-v1.json', import.meta.url), 'utf8'));
  const mappings = new NameAndTypeMappings().mapType('decimal', Decimal, { deconstruct: (d) => [d.toString()] });
  const cache = new Cache();
  for (const n of [1, 2, 3]) {
    const big = 10n ** 20n + BigInt(n);
    cache.put(`k${n}`, {
      n: n / 4,
      name: `"é${n}`,
      at: new Date(n * 1000),
      big,
      tags: ['a', n],
      price: new Decimal(n),
    });
  }
  for (const [path, after] of Object.entries(cursors)) {
    const { entries } = cache.page(null, { order: path === 'key' ? undefined : path, size: 5, after, mappings });
    expect(entries.map((entry) => entry.key)).toEqual(['k2', 'k3']);
  }
});

test("a cursor is the serializer's text, and leads on from any simple value", () => {
  const text = fc.string({ unit: fc.constantFrom('a', '"', '\\', ')', ',', 'é', '\n', '😀', '\ud83d') });
  const simple = fc.oneof(text, fc.double(), fc.integer(), fc.date(), fc.boolean());
  fc.assert(
    fc.property(simple, (v) => {
      const cache = cacheOf([v, v]);
      const after = cache.page(null, { order: 'v', size: 1 }).next;
      const document = Buffer.from(after, 'base64url').toString();
      expect(document).toContain(serialize([1, document.slice(10, 18), [v], 0]));
      expect(pagesOf(cache, 'v')).toEqual([0, 1]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['decimals', (n) => new Decimal(n).div(4)],
  ['long decimals', (n) => new Decimal(`0.1000000000000000000000${n}`)],
  ['instants', (n) => DateTime.fromMillis(n)],
  ['nanoseconds', (n) => Temporal.Instant.fromEpochNanoseconds(BigInt(n))],
  ['calendar dates', (n) => new Temporal.PlainDate(2026, n, 1)],
  ['object ids', (n) => new ObjectId(String(n).repeat(24))],
  ['tuples of decimals', (n) => ['a', new Decimal(n)]],
])('cursors over %s need no mappings', (_, make) => {
  const cache = cacheOf([3, 1, 2, 1].map(make));
  expect(pagesOf(cache, 'v')).toEqual([1, 3, 2, 0]);
  cache.addIndex('v', true);
  expect(pagesOf(cache, 'v', (key) => cache.remove(key))).toEqual([1, 3, 2, 0]);
});

test('a comparator is given instances of the stored class, or the cursor is blamed', () => {
  const decimals = cacheOf([3, 1, 2].map((n) => new Decimal(n)));
  const byCmp = orderBy('v', 'asc', (a, b) => a.cmp(b));
  expect(pagesOf(decimals, byCmp, (key) => decimals.remove(key))).toEqual([1, 2, 0]);

  const instants = cacheOf([3, 1, 2].map((n) => DateTime.fromMillis(n)));
  const byMillis = orderBy('v', 'asc', (a, b) => a.toMillis() - b.toMillis());
  expect(pagesOf(instants, byMillis)).toEqual([1, 2, 0]);
  expect(() => pagesOf(instants, byMillis, (key) => instants.remove(key))).toThrow(/not valid.*mappings/);
});

test('pages end under a comparator that goes by identity', () => {
  const levels = [{ name: 'low' }, { name: 'high' }];
  const order = orderBy('v', 'asc', (a, b) => levels.indexOf(a) - levels.indexOf(b));
  const cache = cacheOf([1, 0, 1, 0, 1].map((i) => levels[i]));
  expect(pagesOf(cache, order)).toEqual([1, 3, 0, 2, 4]);
  expect(pagesOf(cache, order, (key) => key === 0 && cache.remove(key))).toEqual([1, 3, 0, 2, 4]);
});

test('a mapping that loses hidden state is refused', () => {
  class Money {
    #cents;
    currency = 'EUR';
    constructor(cents) {
      this.#cents = cents;
    }
    toJSON() {
      return this.#cents;
    }
  }
  const mappings = new NameAndTypeMappings().mapType('money', Money);
  const cache = cacheOf([new Money(1), new Money(2)]);
  expect(() => cache.page(null, { order: 'v', size: 1, mappings })).toThrow(/No cursor .* deconstruct/);
});

test('a cursor knows where its order puts nulls', () => {
  const cache = cacheOf([1, null, 2]);
  const after = cache.page(null, { order: 'v', size: 1 }).next;
  expect(cache.page(null, { order: orderBy('v').nullsFirst(), size: 5, after }).entries).toHaveLength(2);
  expect(() => cache.page(null, { order: orderBy('v').nullsLast(), size: 5, after })).toThrow(/another order/);
});
