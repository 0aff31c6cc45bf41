import fc from 'fast-check';
import { Cache, mirror } from '@trl/cache';
import { Filters } from '@trl/filters';
import { afterEach, expect, test, vi } from 'vitest';

const key = (row) => row.id;
const rowsOf = (...ns) => ns.map((n, i) => ({ id: i + 1, n }));
const contentOf = (cache) => cache.values(null, 'id').map(({ id, n }) => `${id}:${n}`);
afterEach(() => vi.useRealTimers());

/** A mirror whose later loads wait in `loads` to be settled by the test. */
async function steered(first, options = {}) {
  const [cache, loads] = [new Cache(), []];
  let load = () => first;
  const result = await mirror(cache, { load: (context) => load(context), key, ...options });
  load = ({ signal }) => new Promise((resolve, reject) => loads.push({ resolve, reject, signal }));
  return { cache, loads, result };
}

async function* stream(rows) {
  yield* rows;
}

test.for([
  (rows) => rows,
  (rows) => new Set(rows).values(),
  stream,
  async (rows) => rows,
  async (rows) => stream(rows),
])('a load may give its rows as %s', async (wrap) => {
  const cache = new Cache();
  cache.put(9, { id: 9 });
  const before = Date.now();
  const result = await mirror(cache, { load: () => wrap(rowsOf(5, 6)), key });
  expect([contentOf(cache), result.status]).toEqual([['1:5', '2:6'], 'live']);
  expect(result.refreshedAt).toBeGreaterThanOrEqual(before);
});

test('a refresh writes only what differs, and listeners see it whole', async () => {
  const dated = (rows) => rows.map((row) => ({ ...row, at: new Date(5) }));
  const { cache, loads, result } = await steered(dated(rowsOf(1, 2, 3)));
  const [kept, heard] = [cache.get(1), []];
  cache.addListener(({ type, key }) => heard.push(`${type} ${key} in ${contentOf(cache)}`));
  const refreshed = result.refresh();
  loads[0].resolve(dated([...rowsOf(1, 0), { id: 4, n: 4 }]));
  expect(await refreshed).toEqual({ inserted: 1, updated: 1, deleted: 1, unchanged: 1 });
  expect(heard.sort()).toEqual(['deleted 3', 'inserted 4', 'updated 2'].map((event) => `${event} in 1:1,2:0,4:4`));
  expect(cache.get(1)).toBe(kept);
});

test('same decides what has changed, but an entry that would expire is written again', async () => {
  const { cache, loads, result } = await steered(rowsOf(1, 2), { same: () => true });
  cache.put(2, { id: 2, n: 7 }, { ttl: 60_000 });
  const refreshed = result.refresh();
  loads[0].resolve(rowsOf(8, 9));
  await refreshed;
  expect(contentOf(cache)).toEqual(['1:1', '2:9']);
});

test.for([
  ['down', () => Promise.reject(new Error('down')), {}],
  ['Two rows have the key 1', () => [...rowsOf(1, 5), ...rowsOf(1)], {}],
  ['Two rows have the key 3', () => [...rowsOf(5, 5, 5), { id: 3 }], {}],
  ['as a key', () => [{ n: 1 }], {}],
  ['must give an iterable', () => ({ rows: [] }), {}],
  ['same must give true or false', () => rowsOf(5), { same: async () => false }],
  ['delete 2 and keep 0', () => [], { accept: async ({ deleted }) => deleted === 0 }],
  ['timed out after 20 ms', () => new Promise(() => undefined), { timeoutMillis: 20 }],
  [/unique/i, () => rowsOf(5, 5), {}],
])('a refresh that fails changes nothing: %s', async ([cause, load, options]) => {
  const { cache, loads, result } = await steered(rowsOf(1, 2), options);
  cache.addIndex('n', { unique: true });
  const { refreshedAt } = result;
  const refreshed = result.refresh();
  loads[0].resolve(load());
  await expect(refreshed).rejects.toThrow(cause);
  expect([contentOf(cache), result.status, result.refreshedAt]).toEqual([['1:1', '2:2'], 'stale', refreshedAt]);
  expect(loads[0].signal.aborted).toBe(true);
});

test('a first load that fails leaves nothing running', async () => {
  vi.useFakeTimers();
  const load = () => Promise.reject(new Error('down'));
  await expect(mirror(new Cache(), { load, key, every: 10, timeoutMillis: 10 })).rejects.toThrow('down');
  expect(vi.getTimerCount()).toBe(0);
});

test('a long load lets the event loop run, shows nothing meanwhile, and is closed at its timeout', async () => {
  const [cache, sizes] = [new Cache(), new Set()];
  const closed = vi.fn();
  function* load() {
    try {
      setImmediate(() => sizes.add(cache.size));
      for (let id = 0; ; id++) yield { id };
    } finally {
      closed();
    }
  }
  await expect(mirror(cache, { load, key, timeoutMillis: 30 })).rejects.toMatchObject({ name: 'TimeoutError' });
  await vi.waitFor(() => expect(closed).toHaveBeenCalled(), 60_000);
  expect(sizes).toEqual(new Set([0]));
});

test('refreshes never overlap, and each answers with a load that began after the call', async () => {
  const { cache, loads, result } = await steered([]);
  const [first, second, third] = [result.refresh(), result.refresh(), result.refresh()];
  expect(loads).toHaveLength(1);
  loads[0].reject(new Error('down'));
  await expect(first).rejects.toThrow('down');
  loads[1].resolve(rowsOf(2));
  await Promise.all([second, third]);
  expect([loads.length, contentOf(cache), result.status]).toEqual([2, ['1:2'], 'live']);
});

test('what the application writes during a load is left alone, and all else follows the load', async () => {
  const id = fc.integer({ min: 1, max: 8 });
  const rows = fc.uniqueArray(fc.record({ id, n: fc.nat(1) }, { noNullPrototype: true }), { selector: key });
  const kind = fc.constantFrom('put', 'remove', 'update', 'removeAll', 'clear', 'replaceAll', 'undone');
  const writes = fc.array(fc.record({ kind, id, at: fc.nat(8) }), { maxLength: 5 });
  const property = fc.asyncProperty(rows, rows, writes, async (before, after, writes) => {
    const { cache, loads, result } = await steered(before);
    const written = new Set();
    function write({ kind, id }) {
      const ids = {
        clear: cache.keySet(),
        replaceAll: [...cache.keySet(), id],
        removeAll: cache.containsKey(id) ? [id] : [],
        undone: [],
      }[kind] ?? [id];
      for (const each of ids) written.add(each);
      if (kind === 'put') cache.put(id, { id, n: 9 });
      else if (kind === 'replaceAll') cache.replaceAll([[id, { id, n: 9 }]]);
      else if (kind === 'update') cache.update(id, (row) => row.n++);
      else if (kind === 'removeAll') cache.removeAll(Filters.equal('id', id));
      else if (kind !== 'undone') cache[kind](id);
      else expect(() => cache.transaction(() => [cache.remove(id), cache.put(null, 1)])).toThrow();
    }
    let expected;
    function* load() {
      for (let at = 0; at <= 8; at++) {
        for (const each of writes) if (each.at === at) write(each);
        if (at < after.length) yield after[at];
      }
      expected = [...cache.values().filter(({ id }) => written.has(id)), ...after.filter(({ id }) => !written.has(id))];
    }
    const refreshed = result.refresh();
    loads[0].resolve(load());
    const { unchanged } = await refreshed;
    const kept = after.filter(({ id, n }) => !written.has(id) && before.some((row) => row.id === id && row.n === n));
    expect(unchanged).toBe(kept.length);
    expect(cache.values(null, 'id')).toEqual(expected.sort((a, b) => a.id - b.id));
  });
  await fc.assert(property, { seed: 13, numRuns: 300 });
});

test('a load survives the cache being packed under it', async () => {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, n: 0 }));
  const { cache, loads, result } = await steered(rows);
  const refreshed = result.refresh();
  loads[0].resolve(
    (function* () {
      yield* rows.slice(0, -1);
      cache.removeAll(Filters.less('id', 19_997));
    })(),
  );
  await refreshed;
  expect(contentOf(cache)).toEqual(['19997:0', '19998:0']);
});

test('a timed refresh reports its failure, and tries again sooner', async () => {
  vi.useFakeTimers();
  const onError = vi.fn();
  const { cache, loads, result } = await steered([], { every: 60_000, onError });
  await vi.advanceTimersByTimeAsync(53_000);
  expect(loads).toHaveLength(0);
  await vi.advanceTimersByTimeAsync(7000);
  loads[0].reject(new Error('down'));
  await vi.advanceTimersByTimeAsync(1000);
  expect([onError.mock.calls, result.status]).toEqual([[[new Error('down')]], 'stale']);
  loads[1].resolve(rowsOf(1));
  await vi.advanceTimersByTimeAsync(53_000);
  expect([loads.length, cache.size, result.status]).toEqual([2, 1, 'live']);
});

test('the timer does not keep the process alive', async () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  const { result } = await steered([], { every: 2 ** 40, timeoutMillis: 60_000 });
  expect(timers()).toBe(before);
  result.close();
});

test('closing abandons the load under way, and those that wait', async () => {
  const { cache, loads, result } = await steered(rowsOf(1));
  const refreshes = Promise.allSettled([result.refresh(), result.refresh()]);
  result[Symbol.dispose]();
  loads[0].resolve([]);
  for (const { reason } of await refreshes) expect(reason.message).toBe('The mirror is closed.');
  await expect(result.refresh()).rejects.toThrow('closed');
  expect([result.status, loads.length, loads[0].signal.aborted, cache.size]).toEqual(['closed', 1, true, 1]);
});

test('a plain row is stored as an equal copy, and any other as it is', async () => {
  class Row {
    id = 2;
  }
  const rows = [
    JSON.parse('{"id": 1, "__proto__": 5}'),
    new Row(),
    Object.defineProperty({ id: 3 }, 'n', { value: 1 }),
  ];
  const { cache } = await steered(rows);
  expect(Object.entries(cache.get(1))).toEqual(Object.entries(rows[0]));
  expect(rows.map((row) => cache.get(row.id) === row)).toEqual([false, true, true]);
});

test.for([
  [new Cache({ ttl: 5 }), {}, 'would not be complete'],
  [new Cache({ maxEntries: 5 }), {}, 'would not be complete'],
  [new Cache({ maxWeight: 5, weigh: () => 1 }), {}, 'would not be complete'],
  [new Map(), {}, 'Expected a Cache'],
  [new Cache(), { key: 'id' }, 'key must be a function'],
  [new Cache(), { every: '1m' }, 'every must be a positive number'],
  [new Cache(), { timeoutMillis: 0 }, 'timeoutMillis must be a positive number'],
])('bad arguments are refused before any load: %#', async ([cache, options, cause]) => {
  await expect(mirror(cache, { load: expect.unreachable, key, ...options })).rejects.toThrow(cause);
});

test('lets writes win that come between the last row of a long load and its commit', async () => {
  const cache = new Cache<number, { id: number }>();
  let size = 20;
  async function* load() {
    for (let id = 0; id < size; id++) yield { id };
  }
  async function* slowLoad() {
    // Longer than a slice.
    await new Promise((resolve) => setTimeout(resolve, 10));
    yield* load();
    if (size === 20) return;
    setImmediate(() => setImmediate(() => [cache.put(16, { id: -16 }), cache.remove(17), cache.put(0, { id: -1 })]));
  }
  const copy = await mirror(cache, { load: slowLoad, key: (row) => row.id });
  size = 16;
  expect(await copy.refresh()).toEqual({ inserted: 0, updated: 0, deleted: 2, unchanged: 15 });
  expect([cache.size, cache.get(16), cache.get(0)]).toEqual([17, { id: -16 }, { id: -1 }]);
  copy.close();
});
