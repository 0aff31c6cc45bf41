import { runInNewContext } from 'node:vm';
import { Temporal } from '@js-temporal/polyfill';
import { Aggregators, Cache } from '@trl/cache';
import { Extractors, UniversalExtractor } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { execute, parseFilter } from '@trl/query';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import { Decimal128, Long } from 'bson';
import Decimal from 'decimal.js';
import { DateTime } from 'luxon';
import moment from 'moment';
import { describe, expect, test } from 'vitest';

describe.each([
  ['no index', undefined],
  ['an index', false],
  ['an ordered index', true],
])('with %s', (_, isOrdered) => {
  function cacheOf(values) {
    const cache = new Cache();
    if (isOrdered !== undefined) cache.addIndex('v', isOrdered);
    cache.putAll(values.map((v, key) => [key, { v }]));
    return cache;
  }
  const sumOf = (...values) => cacheOf(values).aggregate(null, Aggregators.sum('v'));

  test.each([Decimal, Big, BigNumber])('decimals are filtered, sorted and added up as numbers (%#)', (Type) => {
    const cache = cacheOf([0.5, 9.99, 20, 100, -50].map((n) => new Type(n)));
    for (const filter of [Filters.greater('v', new Type(10)), Filters.greater('v', 10n), parseFilter('v > 10')]) {
      expect(cache.keySet(filter, 'v')).toEqual([2, 3]);
      expect(cache.keySet(parseFilter(filter.toExpression()), 'v')).toEqual([2, 3]);
    }
    expect(cache.keySet(Filters.in('v', [9.99, new Type(20)]), 'v')).toEqual([1, 2]);
    expect(cache.keySet(null, 'v')).toEqual([4, 0, 1, 2, 3]);
    expect(cache.aggregate(null, Aggregators.max('v'))).toBe(cache.get(3).v);
    expect(cache.aggregate(null, Aggregators.sum('v'))).toStrictEqual(new Type('80.49'));
    expect(cache.aggregate(null, Aggregators.average('v'))).toStrictEqual(new Type('16.098'));
  });

  test('a sum is exact or refused', () => {
    expect(sumOf(new Decimal('1e25'), new Big('0.1'), 2, 3n).toFixed()).toBe('10000000000000000000000005.1');
    expect(String(sumOf(Decimal128.fromString('0.1'), Decimal128.fromString('0.2')))).toBe('0.3');
    expect(String(sumOf(new Decimal(Infinity), new Decimal(1)))).toBe('Infinity');
    expect(() => sumOf(new Decimal('1e1000000000'), new Decimal(1))).toThrow(/Cannot add up v: .* 10000 digits/);
    expect(() => sumOf(new Decimal(1), 0.1, 0.2)).toThrow(/would not be exact/);
    expect(() => sumOf(Long.MAX_VALUE, Long.ONE)).toThrow(/cannot hold/);
  });

  test('CohQL calculates with decimals exactly', () => {
    const t = cacheOf([new Decimal('19.99')]);
    execute({ t }, 'update t set v = (v * 1.1 + 0.011 - 1) % 20 / 8');
    expect(t.get(0).v).toStrictEqual(new Decimal('0.125'));
    expect(() => execute({ t }, 'update t set v = 1 / (v - v)')).toThrow(/Division by zero/);
  });

  test('an instant is found after it has filled a cache of its own, or been changed and put again', () => {
    const [luxon, mutable] = [DateTime.fromISO('2026-03-01T00:00Z'), moment('2025-12-31T00:00Z')];
    const cache = cacheOf([luxon, mutable]);
    expect(luxon.weekday).toBeGreaterThan(0);
    expect(cache.keySet(Filters.equal('v', luxon))).toEqual([0]);
    const later = Filters.greater('v', DateTime.fromISO('2026-02-01T00:00Z'));
    expect(cache.keySet(parseFilter(later.toExpression()))).toEqual([0]);
    cache.put(1, { v: mutable.add(1, 'year') });
    expect(cache.keySet(later, 'v')).toEqual([0, 1]);
  });

  test('a view follows instants that are changed in place and put again', () => {
    const cache = cacheOf(Array.from({ length: 200 }, (_, millis) => moment(millis)));
    const view = cache.view(Filters.always().asLimitFilter(150), 'v');
    for (let key = 0; key < 200; key += 7) cache.put(key, { v: cache.get(key).v.add(90, 'ms') });
    expect(view.keySet()).toEqual(cache.keySet(null, 'v').slice(0, 150));
  });

  test('a range over a class with an order holds only what that order can place', () => {
    const [day, lengthOf] = [(text) => Temporal.PlainDate.from(text), (text) => Temporal.Duration.from(text)];
    const others = [{}, new Set(), new URL('http://a/'), Temporal.PlainTime.from('10:00')];
    const cache = cacheOf([day('2026-01-15'), day('2026-03-01'), ...['PT2H', 'P1D', 'P1M'].map(lengthOf), ...others]);
    const keysOf = (filter) => cache.keySet(filter).sort();
    expect(keysOf(Filters.greater('v', day('2026-02-01')))).toEqual([1]);
    expect(keysOf(Filters.less('v', day('2026-02-01')))).toEqual([0]);
    expect(keysOf(Filters.equal('v', day('2026-03-01')))).toEqual([1]);
    expect(keysOf(Filters.greater('v', lengthOf('PT3H')))).toEqual([3]);
    expect(keysOf(Filters.less('v', lengthOf('PT30H')).and(Filters.less('v', lengthOf('PT3H'))))).toEqual([2]);
    expect(keysOf(Filters.between('v', day('2026-01-01'), lengthOf('P1D')))).toEqual([]);
  });

  test('a Buffer equals its bytes after a restore', async () => {
    const restored = cacheOf([]);
    await restored.restore(cacheOf([Buffer.from('ab')]).snapshot());
    expect(restored.count(Filters.equal('v', Buffer.from('ab')))).toBe(1);
  });

  test('values of another realm work as values, operands and keys', async () => {
    const foreign = (source) => runInNewContext(`(${source})`);
    const cache = cacheOf([]);
    const row = foreign('{ v: new Date(5), map: new Map([["a", 1]]), set: new Set(["x"]), text: "abc", o: { n: 1 } }');
    cache.put(foreign('{ id: [1, new Date(2)] }'), row);
    cache.putAll(Array.from({ length: 3000 }, (_, key) => [key, {}]));
    expect([Object.isFrozen(row.o), cache.get({ id: [1, new Date(2)] })]).toEqual([true, row]);
    const filter = Filters.all([
      ...[Filters.equal('map.a', 1), Filters.greater('v', foreign('new Date(0)')), Filters.contains('set', 'x')],
      ...[Filters.regex('text', foreign('/b/')), Filters.in('o', foreign('new Set([{ n: 1 }])'))],
      Filters.isNull('o.constructor'),
    ]);
    const restored = cacheOf([]);
    await restored.restore(cache.snapshot());
    expect([cache.count(filter), restored.count(filter)]).toEqual([1, 1]);
    const changed = cache.update(foreign('{ id: [1, new Date(2)] }'), (draft) => void draft.o.n++);
    expect([changed.o.n, row.o.n]).toEqual([2, 1]);
  });
});

test('a decimal finds the key that it equals, but cannot be one', () => {
  const cache = new Cache();
  cache.put(1, 'a');
  expect(cache.keySet(Filters.equal(Extractors.key(), new Decimal(1)))).toEqual([1]);
  expect(() => cache.put(new Decimal(2), 'b')).toThrow(/Cannot use the decimal 2 as a key/);
});

test('calls with equal instants of different zones share no index', () => {
  const cache = new Cache();
  cache.put(1, { hourOf: (at) => at.hour });
  const hourIn = (zone) => new UniversalExtractor('hourOf()', [DateTime.fromMillis(0, { zone })]);
  cache.addIndex(hourIn('UTC'));
  expect(cache.keySet(Filters.equal(hourIn('Asia/Tokyo'), 9))).toEqual([1]);
});
