import { runInNewContext } from 'node:vm';
import { Cache } from '@trl/cache';
import { Filters } from '@trl/filters';
import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { expect, test, vi } from 'vitest';

const counts = (inserted, updated, deleted, unchanged) => ({ inserted, updated, deleted, unchanged });

test('only what differs is written, and an unchanged row keeps its object', () => {
  const cache = new Cache();
  const read = vi.fn((row) => row.n);
  const kept = { n: 1 };
  cache.addIndex(read);
  cache.putAll(Object.entries({ kept, changed: { n: 2 }, gone: { n: 3 } }));
  const heard = [];
  cache.addListener(({ type, key }) => heard.push(`${type} ${key}`));
  read.mockClear();
  expect(cache.replaceAll(Object.entries({ kept: { n: 1 }, changed: { n: 4 }, added: { n: 5 } }))).toEqual(
    counts(1, 1, 1, 1),
  );
  expect(heard).toEqual(['deleted gone', 'updated changed', 'inserted added']);
  expect(read.mock.calls.flat()).toEqual([{ n: 4 }, { n: 5 }]);
  expect(cache.get('kept')).toBe(kept);
});

test('of pairs with one key the last counts', () => {
  const cache = new Cache();
  cache.put('a', 1);
  expect(cache.replaceAll([...'aabb'].map((key, i) => [key, i]))).toEqual(counts(1, 0, 0, 1));
  expect(cache.values(null, (a, b) => a - b)).toEqual([1, 3]);
});

test('an unchanged row starts its ttl again', () => {
  let now = 0;
  const cache = new Cache({ ttl: 10, clock: () => now });
  cache.put(1, 'a');
  cache.replaceAll([[1, 'a']], { ttl: 20 });
  expect([19, 20].map((time) => ((now = time), cache.size))).toEqual([1, 0]);
});

test('a stored object that was changed in place is indexed again', () => {
  const cache = new Cache({ freeze: false });
  const row = { n: 1 };
  cache.addIndex('n');
  cache.put(1, row);
  row.n = 2;
  cache.replaceAll([[1, row]]);
  expect(cache.keySet(Filters.equal('n', 2))).toEqual([1]);
});

test('same replaces the test', () => {
  const cache = new Cache();
  cache.put(1, { version: 1, text: 'old' });
  cache.replaceAll([[1, { version: 1, text: 'new' }]], { same: (a, b) => a.version === b.version });
  expect(cache.get(1).text).toBe('old');
});

test.each([
  ['a bad pair', [[2, {}], [3]], undefined, /is undefined/],
  ['rows in place of pairs', [{ key: 2, value: {}, note: '' }], undefined, /replaceAll takes an iterable of/],
  ['a same that throws', [[1, {}]], { same: () => expect.fail('no') }, /no/],
  ['an asynchronous same', [[1, {}]], { same: async () => false }, /true or false/],
])('%s changes nothing', (_, pairs, options, message) => {
  const cache = new Cache();
  cache.putAll(['a', 'b'].entries());
  expect(() => cache.replaceAll(pairs, options)).toThrow(message);
  expect(cache.values()).toEqual(['a', 'b']);
});

class Point {
  constructor(x) {
    this.x = x;
  }
}
class Secret {
  #n;
  constructor(n) {
    this.#n = n;
  }
  reveal() {
    return this.#n;
  }
}
class Shown {
  #n;
  constructor(n) {
    this.#n = n;
  }
  toJSON() {
    return this.#n;
  }
}
class Account extends Secret {
  name = 'a';
  toJSON() {
    return this.name;
  }
}
class User extends Secret {
  toJSON() {
    return { name: 'a' };
  }
}
class Tally extends Map {
  #n;
  constructor(n) {
    super();
    this.#n = n;
  }
  reveal() {
    return this.#n;
  }
}
class Price {
  constructor(currency) {
    this.currency = currency;
  }
  valueOf() {
    return 5;
  }
}
const tag = Symbol('tag');
const cyclic = (n) => ((row) => Object.assign(row, { self: row }))({ n });

function countsOf(stored, fresh) {
  const cache = new Cache();
  cache.put(1, { v: stored });
  return cache.replaceAll([[1, { v: fresh }]]);
}

test.each([
  ['nested data', (n) => ({ list: [{ n }, NaN, null] })],
  ['Dates', (n) => new Date(n)],
  ['invalid Dates', (n) => [new Date(NaN), n]],
  ['decimals', (n) => new Decimal(n).div(3)],
  ['Luxon dates', (n) => DateTime.fromMillis(0, { zone: `utc+${n}` })],
  ['ObjectIds', (n) => new ObjectId(`${n}`.repeat(24))],
  ['fields that are not enumerable', (n) => Object.defineProperty({}, 'n', { value: n })],
  ['Buffers', (n) => Buffer.of(n)],
  ['ArrayBuffers', (n) => Uint8Array.of(n).buffer],
  ['Maps', (n) => new Map([[{}, { n }]])],
  ['Sets', (n) => new Set([n])],
  ['RegExps', (n) => new RegExp(`${n}`)],
  ['URLs', (n) => new URL(`https://example.com/${n}`)],
  ['null prototypes', (n) => Object.assign(Object.create(null), { n })],
  ['fields named as methods', (n) => ({ valueOf: 1, toString: 1, constructor: { n } })],
  ['symbol keys', (n) => ({ [tag]: n })],
  ["another realm's data", (n) => runInNewContext(`({ at: [new Date(${n})] })`)],
  ['instances with fields', (n) => new Point(n)],
  ['instances that show their secret as JSON', (n) => new Shown(n)],
  ['instances whose valueOf says too little', (n) => new Price(n)],
])('rows with %s are unchanged just when they are', (_, make) => {
  expect([countsOf(make(1), make(1)), countsOf(make(1), make(2))]).toEqual([counts(0, 0, 0, 1), counts(0, 1, 0, 0)]);
});

test.each([
  ['1 and 1n', 1, 1n],
  ['0 and -0', 0, -0],
  ['null and nothing', { n: null }, {}],
  ['an instance and its fields', new Point(1), { x: 1 }],
  ['private state', new Secret(1), new Secret(2)],
  ['private state that the JSON leaves out', new Account(1), new Account(2)],
  ['an entity that is all private, whose JSON leaves some out', new User(1), new User(2)],
  ['private state in a subclass of Map', new Tally(1), new Tally(2)],
  ['cycles', cyclic(1), cyclic(2)],
])('%s count as a change', (_, stored, fresh) => {
  expect(countsOf(stored, fresh)).toEqual(counts(0, 1, 0, 0));
});
