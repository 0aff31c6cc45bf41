import { Cache } from '@trl/cache';
import { orderBy } from '@trl/extractors';
import { Filters, PriorityFilter, QueryTimeoutError } from '@trl/filters';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

let cache;
let now;

/** Takes a millisecond an entry, by a clock that only it moves. */
const slow = (options, onEntry = () => {}) =>
  new PriorityFilter(
    Filters.predicate((_, key) => (onEntry(key), ++now)),
    options,
  );
const nextTurn = () => new Promise(setImmediate);

beforeEach(() => {
  cache = new Cache();
  cache.putAll(Array.from({ length: 100 }, (_, n) => [n, { n }]));
  now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});

afterEach(() => vi.restoreAllMocks());

test('a query lets the event loop run, and writes meanwhile do not disturb it', async () => {
  const expected = cache.entrySet(null, orderBy('n', 'desc'));
  const result = cache.entrySetAsync(slow(), orderBy('n', 'desc'));
  await nextTurn();
  expect(now).toBeGreaterThan(0);
  expect(now).toBeLessThan(20);
  cache.clear();
  cache.put(200, { n: 200 });
  expect(await result).toEqual(expected);
});

test('sorting is sliced too', async () => {
  cache.putAll(Array.from({ length: 5000 }, (_, key) => [key, { n: (key * 7919) % 5000 }]));
  const result = cache.entrySetAsync(null, (a, b) => ((now += 0.001), a.n - b.n));
  await nextTurn();
  const afterOneTurn = now;
  expect((await result).map((entry) => entry.value.n)).toEqual(Array.from({ length: 5000 }, (_, n) => n));
  expect(afterOneTurn).toBeLessThan(now / 4);
});

test('waiting queries run in turn, but for those that go first or at once', async () => {
  const started = [];
  const run = (name, schedulingPriority) =>
    cache.entrySetAsync(slow({ schedulingPriority }, (key) => key === 0 && started.push(name)));
  await Promise.all([run('running'), run('second'), run('third'), run('first', 'first'), run('now', 'immediate')]);
  expect(started.slice(0, 2).sort()).toEqual(['now', 'running']);
  expect(started.slice(2)).toEqual(['first', 'second', 'third']);
});

test('a timeout around a filter leaves its place in the queue alone', async () => {
  const finished = [];
  const urgent = new PriorityFilter(slow({ schedulingPriority: 'first' }), { executionTimeoutMillis: 1000 });
  await Promise.all(
    [slow(), slow(), urgent].map((filter, i) => cache.entrySetAsync(filter).then(() => finished.push(i))),
  );
  expect(finished).toEqual([0, 2, 1]);
});

test('the request timeout includes the wait, and the execution timeout does not', async () => {
  const options = [{}, { executionTimeoutMillis: 150 }, { requestTimeoutMillis: 150 }, { executionTimeoutMillis: 50 }];
  const outcomes = await Promise.allSettled(options.map((each) => cache.entrySetAsync(slow(each))));
  expect(outcomes.map(({ value, reason }) => value?.length ?? reason.constructor)).toEqual([
    100,
    100,
    QueryTimeoutError,
    QueryTimeoutError,
  ]);
});

test('a signal stops a running and a waiting query, and the next one runs', async () => {
  const controller = new AbortController();
  const queries = [controller, controller, {}].map(({ signal }) => cache.entrySetAsync(slow(), null, { signal }));
  const outcomes = Promise.allSettled(queries);
  await nextTurn();
  controller.abort('enough');
  expect((await outcomes).map(({ value, reason }) => value?.length ?? reason)).toEqual(['enough', 'enough', 100]);
  expect(now).toBeLessThan(150);
});

test('a LimitFilter pages by anchor', async () => {
  const limit = Filters.always().asLimitFilter(2);
  await cache.entrySetAsync(limit, 'n');
  cache.remove(0);
  limit.nextPage();
  expect((await cache.entrySetAsync(limit, 'n')).map((entry) => entry.key)).toEqual([2, 3]);
});

test('the event loop runs between waiting queries, however short each is', async () => {
  const queries = Array.from({ length: 50 }, () => cache.entrySetAsync(slow().forKeys([1])));
  await nextTurn();
  expect(now).toBeLessThan(5);
  expect((await Promise.all(queries)).flat()).toHaveLength(50);
});

test('options that hold no usable signal are refused', async () => {
  const controller = new AbortController();
  await expect(cache.entrySetAsync(null, null, null)).rejects.toThrow('Options must be an object');
  await expect(cache.entrySetAsync(null, null, controller.signal)).rejects.toThrow('{ signal }');
  await expect(cache.entrySetAsync(null, null, { signal: controller })).rejects.toThrow('must be an AbortSignal');
});
