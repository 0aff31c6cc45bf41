import { Cache } from '@trl/cache';
import { Filters } from '@trl/filters';
import { expect, test, vi } from 'vitest';

const refresh = { refreshAfter: 10 };
const settled = () => new Promise((resolve) => setTimeout(resolve));

/** A cache with a clock to set, and a loader whose calls wait in `answers` to be answered by the test. */
function steered(options = {}) {
  const [time, answers] = [{ now: 0 }, []];
  const cache = new Cache({ clock: () => time.now, ...options });
  return { cache, time, answers, loader: () => new Promise((resolve) => answers.push(resolve)) };
}

function undone(cache, work) {
  expect(() => cache.transaction(() => (work(), expect.fail('undo')))).toThrow('undo');
}

test.for([
  ['puts', (cache) => cache.put(1, 'newer'), 'newer'],
  ['removes', (cache) => cache.remove(1), undefined],
])('a listener that %s the key just as its load lands wins', async ([, write, left]) => {
  const { cache, time, answers, loader } = steered({ ttl: 100 });
  cache.put(1, 'first');
  cache.addListener(({ cause }) => cause === 'expired' && write(cache));
  time.now = 50;
  await cache.getOrLoad(1, loader, refresh);
  time.now = 100;
  answers[0]('stale');
  await settled();
  expect(cache.get(1)).toBe(left);
});

test.for([
  ['remove', (cache) => cache.remove(1)],
  ['removeAll', (cache) => cache.removeAll(Filters.always())],
])('inside a transaction, a caller after %s is not given what was read before it', async ([, write]) => {
  const { cache, answers, loader } = steered();
  void cache.getOrLoad(1, loader);
  const [later] = cache.transaction(() => (write(cache), [cache.getOrLoad(1, () => 'fresh')]));
  answers[0]('stale');
  expect([await later, cache.get(1)]).toEqual(['fresh', 'fresh']);
});

test('a write that is undone overtakes no load, but a load that took over still does', async () => {
  const { cache, answers, loader } = steered();
  void cache.getOrLoad(1, loader);
  void cache.getOrLoad(2, loader);
  undone(cache, () => {
    cache.clear();
    void cache.getAllOrLoad([2], loader);
  });
  answers[0]('kept');
  answers[1]('taken over');
  await settled();
  expect([...cache.getAll([1, 2])]).toEqual([[1, 'kept']]);
});

test('a write makes its entry young inside its transaction, and not once it is undone', async () => {
  const { cache, time } = steered();
  const loader = vi.fn((key) => `${key} loaded`);
  const read = (key) => cache.getOrLoad(key, loader, refresh);
  await read(1);
  time.now = 50;
  await read(2);
  loader.mockClear();
  undone(cache, () => {
    cache.remove(2);
    for (const key of [1, 3]) cache.put(key, 'written');
    for (const key of [1, 3]) void read(key);
  });
  expect(loader).not.toHaveBeenCalled();
  await Promise.all([read(1), read(2)]);
  expect(loader.mock.calls).toEqual([[1]]);
});

test('getAllOrLoad that only joins loads does not wait for its refresh', async () => {
  const { cache, time, answers, loader } = steered();
  cache.put(1, 'old');
  time.now = 50;
  void cache.getOrLoad(2, async () => 'joined');
  expect([...(await cache.getAllOrLoad([1, 2], loader, refresh)).values()]).toEqual(['old', 'joined']);
  answers[0]([[1, 'new']]);
  await settled();
  expect([answers.length, cache.get(1)]).toEqual([1, 'new']);
});
