import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Extractors, ParseError, decodeOrder, encodeOrder, orderBy, parseOrder } from 'trl-cache';
import { RUNS } from './arbitraries.js';
import { setUp } from './towns.js';

describe('parseOrder', () => {
  it('reads what follows order by', () => {
    const order = parseOrder('region DESC nulls first, place.height, key() desc');
    expect(
      order.equals(orderBy('region', 'desc').nullsFirst().thenBy('place.height').thenBy(Extractors.key(), 'desc')),
    ).toBe(true);
    expect(setUp().cache.keySet(null, order)).toEqual([4, 5, 3, 2, 1]);
  });

  it.each([
    '',
    'a,',
    'a b',
    '-a',
    '1',
    '"a"',
    'a = 1',
    '?1',
    'a; delete from c',
    'a limit 1',
    'max(a)',
    'a,'.repeat(100) + 'a',
  ])('refuses %j', (text) => expect(() => parseOrder(text)).toThrow(ParseError));

  it('refuses what a query string gives for a repeated parameter', () => {
    expect(() => parseOrder(['a', 'b'])).toThrow('as a string');
  });

  it('calls no method without trust', () => {
    const remove = vi.fn();
    const { cache } = setUp([{ remove }, { remove }]);
    for (const text of ['remove()', 'each(value(), remove())']) expect(() => parseOrder(text)).toThrow('trusted: true');
    for (const text of ['remove', '`remove()`']) cache.keySet(null, parseOrder(text));
    expect(remove).not.toHaveBeenCalled();
  });

  it('takes only the paths that each call lists', () => {
    const paths = ['price', 'maker.name', Extractors.key()];
    expect(String(parseOrder('getPrice() desc, maker.name, key()', { paths }))).toBe('price desc, maker.name, key()');
    for (const text of ['price, secret', 'maker', 'price.length', 'value()']) {
      parseOrder(text);
      expect(() => parseOrder(text, { paths })).toThrow('the choices are price, maker.name, key()');
    }
    expect(() => parseOrder('p', { paths: 'price' })).toThrow('must be an array');
  });
});

describe('an order', () => {
  it('comes back from its text and from the wire', () => {
    const names = fc.constantFrom('a', 'a.b', 'nulls', 'first', 'last', 'desc', 'US Gross');
    const criterion = fc.tuple(names, fc.constantFrom('asc', 'desc'), fc.constantFrom(null, 'nullsFirst', 'nullsLast'));
    const property = fc.property(fc.array(criterion, { minLength: 1, maxLength: 3 }), (criteria) => {
      const order = criteria.reduce((before, [path, direction, nulls]) => {
        const next = before ? before.thenBy(path, direction) : orderBy(path, direction);
        return nulls ? next[nulls]() : next;
      }, null);
      expect(parseOrder(String(order)).equals(order)).toBe(true);
      expect(decodeOrder(encodeOrder(order)).equals(order)).toBe(true);
    });
    fc.assert(property, { ...RUNS, numRuns: 200 });
  });

  it('names its nulls on the wire only if they are moved', () => {
    const order = orderBy('a').nullsLast().thenBy('b').nullsFirst();
    expect(encodeOrder(order)).toBe('root: orderBy("a","asc nulls last",thenBy("b","asc"));');
  });
});
