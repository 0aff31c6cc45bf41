import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { reportMetrics } from 'trl-cache';
import { expect, test } from 'vitest';
import { hasRedis } from './servers.js';
import { eventually, ownServer, rows } from './support.js';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

test.skipIf(!hasRedis)('reportMetrics follows a shared cache from live to stale to closed', async (context) => {
  const { server, connect } = await ownServer(context);
  const shared = await connect({ partitions: 2 });
  const reader = new Reader();
  reportMetrics(shared, new MeterProvider({ readers: [reader] }).getMeter('test'), { name: 'c' });
  async function figures() {
    const { metrics } = (await reader.collect()).resourceMetrics.scopeMetrics[0];
    const points = (name) => metrics.find(({ descriptor }) => descriptor.name === `trl.cache.${name}`).dataPoints;
    const state = points('status').find(({ value }) => value === 1).attributes['trl.cache.state'];
    return { state, size: points('entry.count')[0].value, age: points('age')[0].value };
  }

  await shared.putAll(rows(3));
  await eventually(async () => expect(await figures()).toMatchObject({ state: 'live', size: 3 }));
  await server.kill();
  await eventually(async () => expect(await figures()).toMatchObject({ state: 'stale', size: 3 }));
  await shared.close();
  const least = Date.now() - shared.refreshedAt;
  const { state, age } = await figures();
  expect(state).toBe('closed');
  expect(age).toBeGreaterThanOrEqual(least / 1000);
  expect(age).toBeLessThanOrEqual((Date.now() - shared.refreshedAt) / 1000);
});
