import { Cache } from '@trl/cache';
import { current, produce } from 'immer';
import { describe, expect, test, vi } from 'vitest';

/** Calls `look` whenever it is looked into. */
const watched = (look) => Object.defineProperty({}, 'field', { enumerable: true, get: look });

describe('update', () => {
  // This comes first, since the switch cannot be turned off again.
  test("leaves the application's immer alone until a value has a Map or Set", () => {
    const cache = new Cache();
    cache.putAll([{ n: 0 }, { deep: [{ tags: new Set() }] }].entries());
    cache.update(0, (row) => row.n++);
    expect(() => produce(new Map(), () => {})).toThrow('enableMapSet');
    expect(cache.update(1, (row) => row.deep[0].tags.add('a'))).toEqual({ deep: [{ tags: new Set('a') }] });
  });

  test('looks only at what changed in a large value, and freezes that', () => {
    const look = vi.fn();
    const cache = new Cache();
    cache.put(1, { hits: 0, items: Array.from({ length: 2000 }, (_, i) => (i === 1 ? {} : watched(look))) });
    look.mockClear();
    cache.update(1, (row) => row.hits++);
    const { items } = cache.update(1, (row) => (row.items[1].added = { list: [] }));
    expect([look.mock.calls.length, Object.isFrozen(items[1].added.list)]).toEqual([0, true]);
  });

  class Shipment {
    constructor(address) {
      this.address = address;
    }
  }

  test.each([
    ['an instance', (row) => new Shipment(row.address)],
    ['an instance in a list', (row) => [new Shipment({ to: row.address })]],
    ['the keys of a Map', (row) => new Map([[row.address, 1]])],
    ['an instance, under a symbol', (row) => Object.assign(new Shipment(), { [Symbol('to')]: row.address })],
    ['a frozen object', (row) => Object.freeze({ to: row.address })],
  ])('refuses to store a draft inside %s', (_, shipmentOf) => {
    const cache = new Cache({ freeze: false });
    cache.put(1, { address: { city: 'Ash' } });
    expect(() => cache.update(1, (row) => (row.shipment = shipmentOf(row)))).toThrow(/left a part of its draft/);
    expect(cache.get(1)).toEqual({ address: { city: 'Ash' } });
    const { shipment } = cache.update(1, (row) => (row.shipment = new Shipment(current(row.address))));
    expect(shipment.address.city).toBe('Ash');
  });
});

test('a parent that all the rows share is not walked for each of them', () => {
  const look = vi.fn();
  const parent = { rows: [] };
  for (let id = 0; id < 1000; id++) parent.rows.push({ id, link: { parent }, probe: watched(look) });
  const cache = new Cache();
  for (const row of parent.rows) cache.put(row.id, row);
  expect(look.mock.calls.length).toBeLessThan(5000);
  expect(parent.rows.every((row) => Object.isFrozen(row.link))).toBe(true);
});

test('a chain too long for the stack is frozen to its end', () => {
  const end = {};
  let chain = end;
  for (let i = 0; i < 30_000; i++) chain = { next: chain };
  new Cache().put(1, chain);
  expect(Object.isFrozen(end)).toBe(true);
});

test('putAll copies another cache', () => {
  const [cache, other] = [new Cache(), new Cache()];
  cache.putAll(['a', 'b'].entries());
  other.putAll(cache);
  expect(other.entrySet()).toEqual(cache.entrySet());
});

test.each([
  [{ max: 2 }, 'no option "max", and ignores it. Use maxEntries.'],
  [{ TTL: 2 }, 'Use ttl.'],
  [{ allowStale: true }, 'Use getOrLoad with refreshAfter.'],
  [{ colour: 'red' }, 'Its options are freeze, ttl'],
])('the option in %o is reported', (options, message) => {
  const onError = vi.fn();
  new Cache({ ...options, onError });
  expect(onError.mock.calls).toMatchObject([[{ message: expect.stringContaining(message) }]]);
});

test('entries in place of the options are reported', () => {
  using error = vi.spyOn(console, 'error').mockReturnValue();
  new Cache([['a', 1]]);
  expect(error.mock.calls).toMatchObject([[{ message: expect.stringContaining('Use putAll') }]]);
});
