import { Aggregators, Cache, UniqueViolationError, transactionOver, writerOf } from '@trl/cache';
import { ConditionalExtractor, orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { describe, expect, test, vi } from 'vitest';

const rows = (count, from = 0) => Array.from({ length: count }, (_, i) => [`k${from + i}`, { n: from + i }]);

function heardBy(source, options) {
  const heard = [];
  source.addListener(({ type, key, cause }) => heard.push(`${type} ${key} ${cause}`), options);
  return heard;
}

function undone(cache, work) {
  const failure = new Error('on purpose');
  const failing = () => {
    work();
    throw failure;
  };
  expect(() => cache.transaction(failing)).toThrow(failure);
}

describe('a transaction', () => {
  test('returns its result, and tells once of the net change of each key', () => {
    const cache = new Cache({ maxEntries: 4 });
    cache.putAll(Object.entries({ old: 0, twice: 0, back: 0, again: 0 }));
    const events = [];
    cache.addListener(({ type, key, oldValue, newValue, cause }) =>
      events.push([type, key, oldValue, newValue, cause]),
    );
    const result = cache.transaction(() => {
      cache.putAll([1, 2].map((n) => ['twice', n]));
      cache.putAll([1, 0].map((n) => ['back', n]));
      cache.remove('again');
      cache.put('again', 1);
      cache.put('brief', 1);
      cache.remove('brief');
      return [cache.get('twice'), events.length];
    });
    expect(result).toEqual([2, 0]);
    expect(events).toEqual([
      ['updated', 'twice', 0, 2, 'write'],
      ['updated', 'again', 0, 1, 'write'],
      ['deleted', 'old', 0, undefined, 'evicted'],
    ]);
  });

  test('tells of an instance that was changed in place and put again', () => {
    const cache = new Cache();
    const when = new Date(1);
    cache.put(1, when);
    const heard = heardBy(cache);
    cache.transaction(() => (when.setTime(2), cache.put(1, when)));
    expect(heard).toEqual(['updated 1 write']);
  });

  test.each([
    ['an async function', (cache) => async () => (cache.put(1, 1), await 0, cache.put(2, 2))],
    ['a promise that fails', (cache) => () => (cache.put(1, 1), Promise.reject(new Error('late')))],
    ['a thenable', (cache) => () => (cache.put(1, 1), { then: expect.unreachable })],
  ])('refuses %s, and leaves nothing', async (_, workOn) => {
    const cache = new Cache();
    expect(() => cache.transaction(workOn(cache))).toThrow(/cannot be asynchronous/);
    await new Promise(setImmediate);
    expect(cache.size).toBe(0);
  });

  test.each([
    ['clear', (cache) => cache.clear()],
    ['putAll', (cache) => cache.putAll(rows(3000, 1000))],
    ['replaceAll', (cache) => cache.replaceAll(rows(1500, 5000))],
    ['updateAll', (cache) => cache.updateAll(Filters.always(), (row) => (row.n = -row.n))],
    ['expiry', (cache, clock) => ((clock.now = 100), expect(cache.size).toBe(0), (clock.now = 0))],
    ['a change of indexes', (cache) => (cache.removeIndex('n'), cache.put('k7', { n: 1 }), cache.addIndex('m'))],
  ])('that is undone after %s in bulk is as if it had never run', (_, work) => {
    const clock = { now: 0 };
    const [cache, twin] = [1, 2].map(() => {
      const each = new Cache({ ttl: 100, maxEntries: 2500, clock: () => clock.now });
      each.addIndex('n', true);
      each.putAll(rows(2000));
      for (const key of ['k1999', 'k5', 'k900']) each.remove(key);
      each.get('k0');
      return each;
    });
    const top = cache.view(Filters.always().asLimitFilter(2), orderBy('n', 'desc'));
    const heard = [heardBy(cache), heardBy(top)];
    undone(cache, () => work(cache, clock));
    expect([heard.flat(), top.keySet()]).toEqual([[], ['k1998', 'k1997']]);
    const stateOf = (each) => {
      each.putAll(rows(4, -4));
      const { expiries, evictions, indexes } = each.stats();
      const sum = each.aggregate(Filters.greater('n', 1000), Aggregators.sum('n'));
      return JSON.stringify([
        each.keySet(),
        [...each.snapshot()],
        expiries,
        evictions,
        indexes.map(({ name }) => name),
        sum,
      ]);
    };
    expect(stateOf(cache)).toBe(stateOf(twin));
  });

  test('that is undone leaves open the views and listeners that it opened, and right', () => {
    const cache = new Cache();
    cache.putAll(rows(2));
    let view, heard;
    undone(cache, () => {
      cache.replaceAll(rows(2, 1));
      view = cache.view(Filters.in('n', [0, 2]));
      heard = [heardBy(view), heardBy(cache)];
      expect(view.keySet()).toEqual(['k2']);
    });
    expect([view.keySet(), heard.flat()]).toEqual([['k0'], []]);
    cache.remove('k0');
    expect(heard.flat()).toEqual(['deleted k0 write', 'deleted k0 write']);
  });

  test('that is undone leaves none of its rows in what a LimitFilter read ahead', () => {
    const cache = new Cache();
    cache.putAll(rows(8));
    const limit = Filters.always().asLimitFilter(2);
    undone(cache, () => {
      cache.put('extra', { n: 4.5 });
      for (let page = 0; page < 2; page++) {
        cache.keySet(limit, 'n');
        limit.nextPage();
      }
    });
    expect(cache.keySet(limit, 'n')).toEqual(['k4', 'k5']);
  });

  test('that a listener runs and undoes loses no event that was waiting', () => {
    const cache = new Cache({ onError: expect.unreachable });
    cache.addListener(({ key }) => {
      if (key === 'k0') cache.put('echo', {});
      undone(cache, () => cache.clear());
    });
    const heard = heardBy(cache);
    cache.putAll(rows(2));
    expect(heard).toEqual(['inserted k0 write', 'inserted k1 write', 'inserted echo write']);
  });

  test('over several caches is in all of them before a listener hears, or in none', () => {
    const caches = [new Cache(), new Cache()];
    caches[1].addIndex('n', { unique: true });
    const sizes = [];
    for (const cache of caches) cache.addListener(() => sizes.push(caches.map(({ size }) => size)));
    const putInBoth = (key) =>
      transactionOver(caches.map(writerOf), () => caches.map((cache) => cache.put(key, { n: 1 })));
    putInBoth('a');
    expect(() => putInBoth('b')).toThrow(UniqueViolationError);
    expect([...sizes, caches.map(({ size }) => size)].flat()).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test.each([
    ['update', (cache) => cache.update(1, () => {}), undefined],
    ['updateAll', (cache) => cache.updateAll(Filters.always(), () => {}), undefined],
    ['replaceAll', (cache) => cache.replaceAll([]), undefined],
    ['a committed remove', (cache) => cache.transaction(() => cache.remove(1)), undefined],
    ['no remove that is undone', (cache) => undone(cache, () => cache.remove(1)), 'loaded'],
  ])('a load is overtaken by %s', async (_, write, expected) => {
    const cache = new Cache();
    const loading = cache.getOrLoad(1, async () => 'loaded');
    write(cache);
    await loading;
    expect(cache.get(1)).toBe(expected);
  });
});

describe.each([false, true])('a unique index, ordered: %s,', (ordered) => {
  function users() {
    const cache = new Cache();
    cache.addIndex('email', { unique: true, ordered });
    cache.putAll(Object.entries({ a: { email: 'x' }, b: { email: 'y' }, c: { email: null }, d: {} }));
    return cache;
  }
  const withTwin = new Cache();
  withTwin.putAll(Object.entries({ a: { email: 'x' }, b: { email: 'x' } }));

  test.each([
    ['put', (cache) => cache.put('b', { email: 'x' })],
    ['putAll', (cache) => cache.putAll(Object.entries({ e: {}, b: { email: 'x' } }))],
    ['update', (cache) => cache.update('b', (user) => (user.email = 'x'))],
    ['updateAll', (cache) => cache.updateAll(Filters.isNotNull('email'), (user) => (user.email = 'x'))],
    ['replaceAll', (cache) => cache.replaceAll(withTwin)],
    ['restore', (cache) => cache.restore(withTwin.snapshot())],
    ['transaction', (cache) => cache.transaction(() => cache.put('b', { email: 'x' }))],
  ])('refuses a clash by %s, names it, and changes nothing', async (_, write) => {
    const cache = users();
    const heard = heardBy(cache);
    const error = await (async () => write(cache))().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({ index: 'email', value: 'x', keys: ['a', 'b'] });
    expect(error.message).toBe('The index on email is unique, but the keys "a" and "b" both have "x".');
    expect([cache.entrySet(), heard]).toEqual([users().entrySet(), []]);
  });

  test('lets two entries swap values in one commit', () => {
    const cache = users();
    cache.transaction(() => [cache.put('a', { email: 'y' }), cache.put('b', { email: 'x' })]);
    expect(cache.keySet(Filters.equal('email', 'x'))).toEqual(['b']);
    cache.updateAll(Filters.isNotNull('email'), (user) => (user.email = user.email === 'x' ? 'y' : 'x'));
    expect(cache.keySet(Filters.equal('email', 'x'))).toEqual(['a']);
  });

  test('is refused over duplicates, and on a read-only cache', () => {
    expect(() => withTwin.addIndex('email', { unique: true, ordered })).toThrow(UniqueViolationError);
    const copy = new Cache();
    writerOf(copy).reserve('Read only.');
    expect(() => copy.addIndex('email', { unique: true, ordered })).toThrow(/read-only/);
    expect([withTwin.indexes.size, copy.indexes.size]).toEqual([0, 0]);
  });

  const activeOnly = () => new ConditionalExtractor(Filters.equal('isActive', true), 'v');
  test.each([
    ['equal numbers', () => 'v', { v: 1 }, { v: 1n }, true],
    ['equal Dates', () => 'v', { v: new Date(1) }, { v: new Date(1) }, true],
    ['equal Buffers', () => 'v', { v: Buffer.from('a') }, { v: Buffer.from('a') }, true],
    ['equal arrays', () => 'v', { v: [1, 2] }, { v: [1, 2] }, true],
    ['arrays that overlap', () => 'v', { v: [1, 2] }, { v: [2, 3] }, false],
    ['equal tuples', () => ['v', 'w'], { v: 1, w: 2 }, { v: 1, w: 2 }, true],
    ['tuples that differ in a part', () => ['v', 'w'], { v: 1, w: 2 }, { v: 1, w: 3 }, false],
    ['tuples with a null', () => ['v', 'w'], { v: 1 }, { v: 1, w: null }, false],
    ['entries that pass its condition', activeOnly, { v: 1, isActive: true }, { v: 1, isActive: true }, true],
    ['an entry that fails its condition', activeOnly, { v: 1, isActive: true }, { v: 1 }, false],
  ])('on %s', (_, extractor, first, second, isClash) => {
    const cache = new Cache();
    cache.addIndex(extractor(), { unique: true, ordered });
    cache.put(1, first);
    const put = vi.fn(() => cache.put(2, second));
    if (isClash) expect(put).toThrow(UniqueViolationError);
    else put();
    expect(cache.size).toBe(isClash ? 1 : 2);
  });
});
