import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { Cache, mirror, reportMetrics } from '@trl/cache';
import { ConditionalExtractor, UniversalExtractor } from '@trl/extractors';
import { Filters } from '@trl/filters';
import { expect, onTestFinished, test, vi } from 'vitest';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

function telemetry() {
  const reader = new Reader();
  const meter = new MeterProvider({ readers: [reader] }).getMeter('test');
  const metrics = async () => {
    const { resourceMetrics, errors } = await reader.collect();
    expect(errors).toEqual([]);
    return resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
  };
  /** Each point, by its metric's name and its attributes' values. */
  const points = async () =>
    Object.fromEntries(
      (await metrics()).flatMap(({ descriptor, dataPoints }) =>
        dataPoints.map(({ attributes, value }) => [[descriptor.name, ...Object.values(attributes)].join(' '), value]),
      ),
    );
  return { meter, metrics, points };
}

test('every figure of stats() is reported as it is at each collection', async () => {
  const { meter, metrics, points } = telemetry();
  let now = 0;
  const cache = new Cache({ maxEntries: 3, clock: () => now });
  reportMetrics(cache, meter, { name: 'towns' });
  expect(await points()).toMatchObject({ 'trl.cache.entry.count towns': 0 });

  cache.addIndex('n');
  for (let n = 0; n < 7; n++) cache.put(n, { n }, { ttl: n === 6 ? 1 : Infinity });
  now = 1;
  for (const key of [4, 5, 5, 0, 1, 2, 3, 6]) cache.get(key);
  cache.count(Filters.equal('n', 4));
  for (let i = 0; i < 6; i++) cache.count(Filters.equal('other', i));
  expect(await points()).toEqual({
    'trl.cache.entry.count towns': 2,
    'trl.cache.hits towns': 3,
    'trl.cache.misses towns': 5,
    'trl.cache.expiries towns': 1,
    'trl.cache.evictions towns': 4,
    'trl.cache.queries towns': 7,
    'trl.cache.scans towns': 6,
    'trl.cache.index.value.count towns n': 2,
    'trl.cache.index.memory.usage towns n': cache.stats().indexes[0].units,
  });
  const counters = (await metrics()).filter(({ isMonotonic }) => isMonotonic).map(({ descriptor }) => descriptor.name);
  expect(counters).toEqual(
    ['hits', 'misses', 'expiries', 'evictions', 'queries', 'scans'].map((n) => `trl.cache.${n}`),
  );
});

test('caches share a meter, and each stops by itself', async () => {
  const { meter, points } = telemetry();
  const [a, b] = [new Cache(), new Cache()];
  const stop = reportMetrics(a, meter, { name: 'a' });
  reportMetrics(b, meter, { name: 'b' });
  a.put(1, 1);
  expect(await points()).toMatchObject({ 'trl.cache.entry.count a': 1, 'trl.cache.entry.count b': 0 });

  stop();
  stop();
  const stats = vi.spyOn(a, 'stats');
  b.put(1, 1);
  expect(await points()).toMatchObject({ 'trl.cache.entry.count b': 1 });
  expect(stats).not.toHaveBeenCalled();
});

test('no operand reaches an attribute, and indexes that differ only by one add up', async () => {
  const { meter, points } = telemetry();
  const cache = new Cache();
  cache.putAll([1, 2].map((n) => [n, { n, owner: `secret ${n}`, get: (name) => name }]));
  for (const n of [1, 2]) cache.addIndex(new ConditionalExtractor(Filters.in('owner', [`secret ${n}`]), 'n'));
  cache.addIndex(new UniversalExtractor('get()', ['secret']));
  cache.count(Filters.equal('other', 'secret'));
  reportMetrics(cache, meter, { name: 'c' });
  const found = await points();
  expect(JSON.stringify(found)).not.toContain('secret');
  expect(found).toMatchObject({
    'trl.cache.index.value.count c n where …': 2,
    'trl.cache.index.value.count c <get(…)>': 1,
  });
});

test("a mirror's status and age follow it", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const { meter, points } = telemetry();
  const load = vi.fn(() => [{ id: 1 }]);
  const copy = await mirror(new Cache(), { load, key: (row) => row.id });
  reportMetrics(copy, meter, { name: 'm' });
  const expected = (live, stale, closed, age) => ({
    'trl.cache.status m live': live,
    'trl.cache.status m stale': stale,
    'trl.cache.status m closed': closed,
    'trl.cache.age m': age,
  });
  expect(await points()).toEqual(expected(1, 0, 0, 0));

  vi.setSystemTime(Date.now() + 2500);
  load.mockRejectedValue(new Error('down'));
  await expect(copy.refresh()).rejects.toThrow('down');
  expect(await points()).toEqual(expected(0, 1, 0, 2.5));
  await copy.close();
  expect(await points()).toEqual(expected(0, 0, 1, 2.5));
});

test('a source with a local cache has both reported', async () => {
  const { meter, points } = telemetry();
  const local = new Cache();
  local.put(1, 1);
  reportMetrics({ status: 'stale', refreshedAt: Date.now(), local }, meter, { name: 's' });
  expect(await points()).toMatchObject({ 'trl.cache.entry.count s': 1, 'trl.cache.status s stale': 1 });
});

test('a wrong argument is named, and nothing is reported', async () => {
  const { meter, points } = telemetry();
  const cache = new Cache();
  expect(() => reportMetrics(Promise.resolve(cache), meter, { name: 'a' })).toThrow('Expected a cache, a mirror');
  expect(() => reportMetrics(cache, new MeterProvider(), { name: 'a' })).toThrow('getMeter()');
  expect(() => reportMetrics(cache, meter, {})).toThrow('name must be a string');
  expect(() => reportMetrics(cache, meter, 'a')).toThrow('Options must be an object');
  expect(await points()).toEqual({});
});
