import { Cache } from '@trl/cache';
import { Filters } from '@trl/filters';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());
const pass = (millis = 0) => vi.advanceTimersByTimeAsync(millis);

/** A cache, and a loader whose calls wait in `calls` to be settled by the test. */
function steered(options = {}) {
  const [calls, errors] = [[], []];
  const cache = new Cache({ onError: (error) => errors.push(error.message), ...options });
  const loader = (...args) => new Promise((resolve, reject) => calls.push({ args, resolve, reject }));
  return { cache, calls, errors, loader };
}

test.for([
  ['update', (cache) => cache.update('a', () => undefined)],
  ['updateAll', (cache) => cache.updateAll(Filters.always(), () => undefined)],
  ['replaceAll', (cache) => cache.replaceAll([])],
  ['a transaction', (cache) => cache.transaction(() => cache.remove('a'))],
])('%s overtakes a load, which answers its callers but is not stored', async ([, write]) => {
  const { cache, calls, loader } = steered();
  const loading = cache.getOrLoad('a', loader);
  write(cache);
  calls[0].resolve('old');
  expect([await loading, cache.size]).toEqual(['old', 0]);
});

describe('timeoutMillis', () => {
  test('rejects every caller, aborts the loader, and frees the key', async () => {
    const { cache, calls, loader } = steered();
    const callers = Promise.allSettled([
      cache.getOrLoad('a', loader, { timeoutMillis: 50 }),
      cache.getOrLoad('a', loader),
    ]);
    await pass(50);
    expect((await callers).map(({ reason }) => reason.name)).toEqual(['TimeoutError', 'TimeoutError']);
    expect(calls[0].args[1].signal.aborted).toBe(true);
    const next = cache.getOrLoad('a', loader);
    expect(calls[1].args).toEqual(['a']);
    calls[0].resolve('late');
    await pass();
    calls[1].resolve('new');
    expect([await next, cache.get('a')]).toEqual(['new', 'new']);
  });

  test.for([false, true])('frees a key whose load has no timeout (overtaken: %s)', async (isOvertaken) => {
    const { cache, calls, loader } = steered();
    const patient = cache.getOrLoad('a', loader);
    if (isOvertaken) cache.remove('a');
    const hasty = expect(cache.getOrLoad('a', loader, { timeoutMillis: 50 })).rejects.toThrow('timed out after 50 ms');
    await pass(50);
    await hasty;
    expect(await cache.getOrLoad('a', () => 'new')).toBe('new');
    calls[0].resolve('old');
    await patient;
    expect(cache.get('a')).toBe('new');
  });

  test('of a caller who joins does not cut a longer one short, and leaves no timer', async () => {
    const { cache, calls, loader } = steered();
    const patient = cache.getOrLoad('a', loader, { timeoutMillis: 500 });
    const hasty = expect(cache.getOrLoad('a', loader, { timeoutMillis: 50 })).rejects.toThrow('timed out');
    await pass(50);
    await hasty;
    const third = cache.getOrLoad('a', loader);
    calls[0].resolve(1);
    expect([await patient, await third, cache.get('a'), vi.getTimerCount()]).toEqual([1, 1, 1, 0]);
  });
});

describe('refreshAfter', () => {
  const options = { refreshAfter: 100, ttl: 1000 };

  test('returns the stored value at once, and loads it again once', async () => {
    const { cache, calls, loader } = steered();
    await cache.getOrLoad('a', () => 1, options);
    await pass(99);
    expect([await cache.getOrLoad('a', loader, options), calls.length]).toEqual([1, 0]);
    await pass(2);
    for (let i = 0; i < 2; i++) expect([await cache.getOrLoad('a', loader, options), calls.length]).toEqual([1, 1]);
    calls[0].resolve(2);
    await pass(99);
    expect([await cache.getOrLoad('a', loader, options), calls.length]).toEqual([2, 1]);
    await pass(900);
    expect(cache.get('a')).toBe(2);
  });

  test('reports a failure or a timeout, waits as long again, and lets the value expire', async () => {
    const { cache, calls, errors, loader } = steered();
    const read = () => cache.getOrLoad('a', loader, { ...options, timeoutMillis: 50 });
    cache.put('a', 1, options);
    await pass(100);
    await read();
    calls[0].reject(new Error('down'));
    await pass(99);
    expect([await read(), calls.length, errors]).toEqual([1, 1, ['down']]);
    await pass(1);
    await read();
    await pass(800);
    expect([errors, cache.get('a')]).toEqual([['down', 'The load timed out after 50 ms.'], undefined]);
  });

  test('counts from the last write, which also overtakes a refresh', async () => {
    const { cache, calls, loader } = steered();
    cache.put('a', 1);
    expect([await cache.getOrLoad('a', loader, options), calls.length]).toEqual([1, 0]);
    await pass(100);
    await cache.getOrLoad('a', loader, options);
    cache.put('a', 2);
    calls[0].resolve(3);
    await pass(99);
    expect([await cache.getOrLoad('a', loader, options), calls.length]).toEqual([2, 1]);
  });

  test('keeps each age when the cache is packed', async () => {
    const { cache, calls, loader } = steered();
    await cache.getOrLoad(0, () => 0, { refreshAfter: 100 });
    cache.putAll(Array.from({ length: 20_000 }, (_, i) => [i, { i }]));
    await pass(100);
    cache.put(19_999, { i: 19_999 });
    cache.removeAll(Filters.less('i', 19_998));
    await cache.getAllOrLoad([19_998, 19_999], loader, options);
    expect(calls.map(({ args }) => args)).toEqual([[[19_998]]]);
  });

  test('removes a value that the source no longer has', async () => {
    const { cache } = steered();
    cache.put('a', 1);
    await pass(100);
    expect(await cache.getOrLoad('a', () => undefined, options)).toBe(1);
    await pass();
    expect(cache.size).toBe(0);
  });
});

describe('getAllOrLoad', () => {
  test('asks once for what is missing, joins loads under way, and answers in the order of the keys', async () => {
    const { cache, calls, loader } = steered();
    cache.put('b', null);
    const single = cache.getOrLoad('c', loader);
    const all = cache.getAllOrLoad(['d', 'c', 'none', 'b', 'a', 'd'], loader, { ttl: 10 });
    const joiner = cache.getOrLoad('a', loader);
    expect(calls.map(({ args }) => args)).toEqual([['c'], [['d', 'none', 'a']]]);
    calls[1].resolve(new Map(Object.entries({ a: 1, unasked: 0, d: 4 })));
    calls[0].resolve(3);
    expect([...(await all)]).toEqual(Object.entries({ d: 4, c: 3, b: null, a: 1 }));
    expect([await single, await joiner, cache.size]).toEqual([3, 1, 4]);
    await pass(10);
    expect([...(await cache.getAllOrLoad(new Set('cb'), expect.unreachable)).keys()]).toEqual(['c', 'b']);
    expect(cache.size).toBe(2);
  });

  test('matches keys by their content, and answers by the keys passed in', async () => {
    const keys = [{ id: 1 }, { id: 2 }];
    const found = await new Cache().getAllOrLoad(keys, (missing) => missing.reverse().map(({ id }) => [{ id }, id]));
    expect(keys.map((key) => found.get(key))).toEqual([1, 2]);
  });

  test('neither overwrites a write, nor joins a load from before one', async () => {
    const { cache, calls, loader } = steered();
    const first = cache.getAllOrLoad(['a', 'b', 'c'], loader);
    cache.put('a', 'written');
    cache.remove('b');
    const second = cache.getAllOrLoad(['b'], loader);
    calls[0].resolve(['a', 'b', 'c'].map((key) => [key, 'old']));
    expect([[...(await first).values()], cache.get('b')]).toEqual([['written', 'old', 'old'], undefined]);
    calls[1].resolve([['b', 'new']]);
    expect([(await second).get('b'), cache.get('b')]).toEqual(['new', 'new']);
  });

  test.for([
    ['down', () => Promise.reject(new Error('down'))],
    ['must give a Map or [key, value] pairs', () => [['a', { n: 1 }], { id: 'b' }]],
    [/unique/i, (keys) => keys.map((key) => [key, { n: 1 }])],
    ['timed out', () => new Promise(() => undefined)],
  ])('stores nothing of a load that fails, and frees its keys: %s', async ([cause, loader]) => {
    const cache = new Cache();
    cache.addIndex('n', { unique: true });
    const failed = expect(cache.getAllOrLoad(['a', 'b'], loader, { timeoutMillis: 5 })).rejects.toThrow(cause);
    await pass(5);
    await failed;
    expect([cache.size, await cache.getOrLoad('a', () => 1)]).toEqual([0, 1]);
  });

  test('times out its own keys even if a load that it joined has failed', async () => {
    const { cache, calls, loader } = steered();
    const both = Promise.allSettled([
      cache.getOrLoad('a', loader),
      cache.getAllOrLoad('ab'.split(''), loader, { timeoutMillis: 5 }),
    ]);
    calls[0].reject(new Error('down'));
    await pass(5);
    expect((await both)[1].reason.message).toBe('down');
    expect(await cache.getOrLoad('b', () => 1)).toBe(1);
  });

  test('refreshes old values in the background, and reports a failure once', async () => {
    const { cache, calls, errors, loader } = steered();
    cache.putAll(Object.entries({ a: 1, b: 2 }));
    await pass(100);
    const read = () => cache.getAllOrLoad(['a', 'b'], loader, { refreshAfter: 100 });
    expect([...(await read()).values()]).toEqual([1, 2]);
    calls[0].reject(new Error('down'));
    await pass(99);
    await read();
    expect([calls.length, errors]).toEqual([1, ['down']]);
  });
});

test('bad arguments are refused', async () => {
  const cache = new Cache();
  await expect(cache.getOrLoad(1, () => 1, { timeoutMillis: -1 })).rejects.toThrow('timeoutMillis must be a positive');
  await expect(cache.getOrLoad(1, () => 1, { refreshAfter: '5' })).rejects.toThrow('refreshAfter must be a positive');
  await expect(cache.getAllOrLoad('ab', expect.unreachable)).rejects.toThrow('iterable of keys');
  await expect(cache.getAllOrLoad([1, null], expect.unreachable)).rejects.toThrow('as a key');
});
