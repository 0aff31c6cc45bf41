import Big from 'big.js';
import BigNumber from 'bignumber.js';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime } from 'luxon';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { Filters, execute, parseFilter } from 'trl-cache';
import { setUp } from './towns.js';

const shown = (rows) => rows.flatMap(Object.values).map(String);

describe.each(Object.entries({ Decimal, Big, BigNumber }))('a %s in CohQL', (_, Type) => {
  const holding = (...texts) => setUp(texts.map((text) => ({ v: new Type(text) })));

  it('compares, sorts, groups and adds up as a number, with and without an index', () => {
    const { run } = holding('0.5', '9.99', '20', '100', '-50', '20.0');
    for (let i = 0; i < 2; i++) {
      expect(shown(run('select v from c where v > 10 order by v desc'))).toEqual(['100', '20', '20']);
      expect(shown(run('select v from c where v in (9.99, ?1) order by v', [new Type(100)]))).toEqual(['9.99', '100']);
      expect(shown(run('select sum(v), max(v), count(distinct v) from c'))).toEqual(['100.49', '100', '5']);
      expect(shown(run('select v, avg(v) from c group by v having sum(v) = 40'))).toEqual(['20', '20']);
      run('create index on c v');
    }
  });

  it.each([
    ['v + 0.2', '0.3'],
    ['1 - v * 3', '0.7'],
    ['-v / 4', '-0.025'],
    ['1 / v', '10'],
    ['v % 0.03', '0.01'],
    ['v + 12345678901234567890', '12345678901234567890.1'],
  ])('works out %s exactly, in its own class', (formula, result) => {
    const { cache, run } = holding('0.1');
    run(`update c set v = ${formula}`);
    expect(cache.get(1).v).toBeInstanceOf(Type);
    expect(String(cache.get(1).v)).toBe(result);
  });

  it('is no divisor when it is zero', () => {
    expect(() => holding('0').run('update c set v = 1 / v')).toThrow('Division by zero');
  });
});

it.each([dayjs, (text) => DateTime.fromISO(text)])('an instant is a Date in CohQL: %#', (make) => {
  const instants = ['2026-03-01', '2025-12-31', '2026-01-15'].map((day) => make(`${day}T00:00Z`));
  const { run } = setUp(instants.map((at) => ({ at })));
  const keys = (rest, bindings) => shown(run(`select key() from c ${rest}`, bindings)).join();
  expect(keys("where at > date('2026-02-01')")).toBe('1');
  expect(keys('where at >= ?1 or at = ?1 order by at', [instants[2]])).toBe('3,1');
  expect(run('select min(at) as first from c')[0].first).toBe(instants[1]);
  expect(() => run('update c set at = at + 1')).toThrow('Arithmetic takes numbers');
  const parsed = parseFilter(Filters.equal('at', instants[0]).toExpression());
  expect(instants.map((at) => parsed.evaluate({ at }))).toEqual([true, false, false]);
});

it('takes caches, bindings and rows of another realm', () => {
  const { cache } = setUp([runInNewContext('({ n: 1, map: new Map([["x", 1]]) })')]);
  const caches = runInNewContext('new Map()').set('c', cache);
  expect(execute(caches, 'update c set map.x = 2 where n in ?1', runInNewContext('[new Set([1])]'))).toBe(1);
  expect(cache.get(1).map.get('x')).toBe(2);
});
