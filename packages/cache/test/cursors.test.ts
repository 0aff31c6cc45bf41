import { Cache } from '@trl/cache';
import { ConditionalExtractor, Extractors, UniversalExtractor, orderBy } from '@trl/extractors';
import { Filters, LimitFilter, PriorityFilter, QueryTimeoutError } from '@trl/filters';
import { NameAndTypeMappings, SerializationError } from '@trl/terms';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectedEntries, filters, indexSets, keysOf, orders, randomRow, randomSource } from './model/queries.js';

const cacheOf = (values) => {
  const cache = new Cache();
  cache.putAll(values.map((value, i) => [i + 1, value]));
  return cache;
};
const numbered = (count) => cacheOf(Array.from({ length: count }, (_, n) => ({ n, name: `é${n % 3}` })));

function expectCursorFault(read, reason = /./) {
  expect(read).toThrow(SerializationError);
  expect(read).toThrow(/^The cursor is not valid/);
  expect(read).toThrow(reason);
}

/** A cursor with a sound checksum, as anyone who reads the docs can make. */
function forge(text) {
  let crc = -1;
  for (const byte of Buffer.from(text, 'utf16le')) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  }
  return Buffer.from(`${text}check: "${(~crc >>> 0).toString(16).padStart(8, '0')}";`).toString('base64url');
}
const documentOf = (cursor) => String(Buffer.from(cursor, 'base64url')).replace(/check.*/, '');

test('pages read in turn from two caches with different indexes are the sorted result', () => {
  const property = fc.property(fc.integer(), filters, orders, indexSets, fc.nat(30), (seed, by, how, indexes, n) => {
    const random = randomSource(seed);
    const model = new Map(Array.from({ length: 120 }, (_, i) => [i % 4 ? i : [`k${i}`], randomRow(random)]));
    const replicas = [new Cache(), new Cache()];
    replicas[0].putAll(model);
    replicas[1].putAll([...model].reverse());
    for (const index of indexes) replicas[1].addIndex(...index);
    const expected = keysOf(expectedEntries(model, by, how));
    const size = n + 2;
    let after = null;
    for (let page = 0; page === 0 || after !== null; page++) {
      const { entries, next } = replicas[page % 2].page(by.filter, { order: how.order, size, after });
      expect(keysOf(entries)).toEqual(expected.slice(page * size, (page + 1) * size));
      expect(next).toEqual((page + 1) * size < expected.length ? expect.stringMatching(/^[\w-]+$/) : null);
      after = next;
    }
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('a last page that is exactly full has no next, and neither has an empty one', () => {
  const cache = numbered(4);
  const last = cache.page(null, { size: 2, after: cache.page(null, { size: 2 }).next });
  expect([keysOf(last.entries), last.next]).toEqual([[3, 4], null]);
  expect(cache.page(Filters.never(), { size: 2 })).toEqual({ entries: [], next: null });
  expect(cache.page(null, { size: Number.MAX_SAFE_INTEGER }).entries).toHaveLength(4);
});

test('a page goes on from its anchor, though that entry is removed and others are written before it', () => {
  const cache = numbered(6);
  const { next } = cache.page(null, { order: 'n', size: 3 });
  cache.remove(3);
  cache.put(9, { n: -1 });
  expect(keysOf(cache.page(null, { order: orderBy('n'), size: 2, after: next }).entries)).toEqual([4, 5]);
});

test('a cursor of version 1 still works', () => {
  const cache = cacheOf(['é', 'é', 'a'].map((b) => ({ a: { b }, n: 1 })));
  const after = 'cm9vdDogKDEsImI1NjAzYWJiIiwoIsOpIiwxKSwxKTtjaGVjazogImNkNjE1YWRmIjs';
  expect(keysOf(cache.page(null, { order: orderBy('a.b', 'desc').thenBy('n'), size: 5, after }).entries)).toEqual([
    2, 3,
  ]);
});

test('a cursor suits an order built alike, with functions made anew, and no other', () => {
  const makeOrders = () => [
    undefined,
    orderBy('n'),
    orderBy('n', 'desc'),
    orderBy('name'),
    orderBy('n').thenBy('name'),
    orderBy('n', 'asc', (a, b) => a - b),
    orderBy('n', 'asc', (a, b) => b - a),
    orderBy((row) => row.n),
    orderBy((row) => -row.n),
    orderBy(Extractors.key((key) => key % 2)),
    orderBy(Extractors.multi('name', (row) => row.n)),
    orderBy(Extractors.chained('n', (n) => n % 2)),
    orderBy(Extractors.chained('name', new UniversalExtractor('charAt()', [0]))),
    orderBy(Extractors.chained('name', new UniversalExtractor('charAt()', [1]))),
    orderBy(new ConditionalExtractor(Filters.less('n', 2), 'n')),
    orderBy(new ConditionalExtractor(Filters.less('n', 3), 'n')),
    (a, b) => b.n - a.n,
  ];
  const cache = numbered(5);
  makeOrders().forEach((made, i) => {
    const after = cache.page(null, { order: made, size: 2 }).next;
    makeOrders().forEach((order, j) => {
      const read = () => cache.page(null, { order, size: 9, after });
      if (i === j) expect(read().entries).toEqual(cache.entrySet(new LimitFilter(Filters.always(), 9), order).slice(2));
      else expectCursorFault(read, /another order/);
    });
  });
});

test('a cursor that is cut, or has any character changed or added, is refused', () => {
  const cache = numbered(5);
  const cursor = cache.page(null, { order: 'name', size: 2 }).next;
  const damaged = [];
  for (let i = 0; i < cursor.length; i++) {
    damaged.push(cursor.slice(0, i), cursor.slice(i + 1));
    for (const other of 'AQgw19-_= é') damaged.push(cursor.slice(0, i) + other + cursor.slice(i + 1), cursor + other);
  }
  for (const after of new Set(damaged)) {
    if (after !== cursor && after !== '')
      expectCursorFault(() => cache.page(null, { order: 'name', size: 2, after }), /damaged/);
  }
  expectCursorFault(() => cache.page(null, { size: 2, after: 7 }), /must be a string/);
  expectCursorFault(() => cache.page(null, { size: 2, after: 'A'.repeat(250_001) }), /longer than 250000/);
});

test('a mutated cursor with a sound checksum gives a page or is blamed', () => {
  const cache = numbered(9);
  const order = orderBy('name', 'asc', (a, b) => a.localeCompare(b)).thenBy('n');
  cache.addIndex('name', true, order.criteria[0].comparator);
  const tokens = documentOf(cache.page(null, { order, size: 2 }).next).match(/"[^"]*"|\w+|./g);
  const pieces = fc.constantFrom(
    ...'( ) , ; 1 2 "x" null undefined NaN () set(1) regexp("a") f :x => é'.split(' '),
    '',
  );
  const outcomes = new Set();
  const property = fc.property(fc.nat(tokens.length - 1), pieces, (at, piece) => {
    const read = () => cache.page(null, { order, size: 2, after: forge(tokens.with(at, piece).join('')) });
    try {
      outcomes.add(Array.isArray(read().entries));
    } catch {
      expectCursorFault(read);
      outcomes.add('blamed');
    }
  });
  fc.assert(property, { seed: 5, numRuns: 600 });
  expect(outcomes).toEqual(new Set([true, 'blamed']));
});

test('a forged cursor cannot grow through rules, or pass for another version', () => {
  const cache = numbered(3);
  const text = documentOf(cache.page(null, { order: 'n', size: 1 }).next);
  const read = (document) => () => cache.page(null, { order: 'n', size: 1, after: forge(document) });
  const doubling = Array.from({ length: 60 }, (_, i) => `a${i} => (a${i + 1},a${i + 1});`).join('');
  expect(keysOf(read(text)().entries)).toEqual([2]);
  expectCursorFault(read(`${text.replace('(0)', '(a0)')}${doubling}a60 => 1;`));
  expectCursorFault(read(`${text.replace('(0)', '(f(1))')}f(:x) => f((:x,:x));`));
  expectCursorFault(read(text.replace('(1,', '(2,')), /another version/);
});

test('sort values that are instances need mappings, and huge ones are refused', () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  const cache = cacheOf([3, 1, 2].map((cents) => ({ price: new Money(cents), text: 'x'.repeat(200_000) })));
  const mappings = new NameAndTypeMappings().mapType('money', Money);
  const after = cache.page(null, { order: 'price', size: 1, mappings }).next;
  expect(keysOf(cache.page(null, { order: 'price', size: 5, after, mappings }).entries)).toEqual([3, 1]);
  expect(() => cache.page(null, { order: 'price', size: 1 })).toThrow(/No cursor .* key 2.*Money.*mapped/);
  expect(() => cache.page(null, { order: 'text', size: 1 })).toThrow(/No cursor .* too large/);
});

test('a bad size and a LimitFilter are refused, and a timeout holds', () => {
  const cache = numbered(3000);
  for (const size of [0, -1, 1.5, '2', undefined]) expect(() => cache.page(null, { size })).toThrow(RangeError);
  expect(() => cache.page(new LimitFilter(Filters.always(), 2), { size: 2 })).toThrow(/LimitFilter/);
  const hurried = new PriorityFilter(Filters.like('name', '%1'), { executionTimeoutMillis: 0 });
  expect(() => cache.page(hurried, { size: 2 })).toThrow(QueryTimeoutError);
});
