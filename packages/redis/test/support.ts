import { SharedCache } from '@trl/redis';
import { createClient } from 'redis';
import { Filters } from 'trl-cache';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { startProxy } from './proxy.js';
import { PATIENT, startRedis } from './servers.js';

let names = 0;

export const newName = () => `cache-${names++}`;

/** Connects for the length of a test, which fails if an error is reported that it did not ask for. */
export async function join(options, onFinished = onTestFinished) {
  const errors = [];
  const shared = await SharedCache.connect({ timeout: 60_000, onError: (error) => errors.push(error), ...options });
  onFinished(async () => {
    await shared.close();
    expect(errors).toEqual([]);
  });
  return shared;
}

/** Waits until `check` stops throwing. */
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** Until the test ends, no cache polls or times out unless the test advances the timers, as `eventually` does too. */
export function stopTicks() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** With the ticks stopped, ends only if notices reach the reader. One write might ride on a read that was under way. */
export async function passWritesByNotice(writer, reader, key: unknown = 'x') {
  for (let n = 0; n < 5; n++) {
    const heard = new Promise((resolve) => reader.local.addListener(resolve));
    await Promise.all([writer.put(key, n), heard]);
    expect(reader.local.get(key)).toBe(n);
  }
}

/** One server for all the tests of a suite, in which each makes caches of its own. */
export function suiteServer() {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startRedis()));
  afterAll(() => server.stop?.());
  const fresh = (options = {}) => ({ url: server.url, name: newName(), ...options });
  async function pair(first = {}, second = {}) {
    const options = fresh(first);
    return [await join(options), await join({ ...options, ...second }), options.name];
  }
  return { server, fresh, pair };
}

/** A server for one test alone, and the ways to reach and to harm it. */
export async function ownServer({ onTestFinished }, ...config: string[]) {
  const server = await startRedis({ config: () => config });
  onTestFinished(() => server.stop());
  const connect = (options = {}) => join({ url: server.url, name: 'c', ...options }, onTestFinished);
  const openProxy = () => startProxy(server.port, onTestFinished);
  return {
    server,
    connect,
    openProxy,
    /** The options for a caller's client, which queues commands while it is offline. */
    async viaClient() {
      const client = createClient({ url: server.url, socket: PATIENT }).on('error', () => undefined);
      await client.connect();
      onTestFinished(() => client.destroy());
      return { url: undefined, client };
    },
    /** A process that reaches Redis directly, and one whose link the test controls. */
    async nearAndFar(options = {}) {
      const proxy = await openProxy();
      return { proxy, near: await connect(options), far: await connect({ ...options, url: proxy.url }) };
    },
    async restart() {
      await server.kill();
      await server.revive();
    },
  };
}

export const contentOf = (shared) => new Map(shared.local.entrySet().map(({ key, value }) => [key, value]));

export async function scanned(shared, filter?) {
  const found = new Map();
  for await (const { key, value } of shared.scan(filter)) {
    if (found.has(key)) throw new Error(`scan gave ${key} twice`);
    found.set(key, value);
  }
  return found;
}

/** The events of a cache or a view from now on, as text. */
export function eventsOf(source) {
  const events = [];
  source.addListener(({ type, key, cause }) => events.push(`${cause === 'write' ? type : cause} ${key}`));
  return events;
}

/** The number that INFO gives after `label`. */
export async function statOf(server, label) {
  return Number(new RegExp(`${label}(\\d+)`).exec(await server.command('INFO', 'everything'))?.[1] ?? 0);
}

/** Entries of `each` orders for each of 200 tenants. */
export const orders = (each, total = 0) =>
  Array.from({ length: 200 * each }, (_, id) => [
    { tenant: `tenant-${id % 200}`, id },
    { total, note: 'n'.repeat(100) },
  ]);

/**
 * The share of a full copy's bytes that a process with two of 200 tenants reads, as it loads and as it follows.
 * `meter` gives the options for another process, and a function that takes the bytes it has read since the last call.
 */
export async function trafficOfAPart(meter) {
  const options = { name: newName(), affinity: 'tenant' };
  const [forWriter, forWhole, forPart] = [await meter(), await meter(), await meter()];
  const writer = await join({ ...options, ...forWriter.options, hold: [] });
  await writer.putAll(orders(20));
  const whole = await join({ ...options, ...forWhole.options });
  const part = await join({ ...options, ...forPart.options, hold: ['tenant-7', 'tenant-150'] });
  const loading = forPart.take() / forWhole.take();
  await writer.putAll(orders(20, 1));
  const changed = () => [whole, part].map(({ local }) => local.count(Filters.equal('total', 1)));
  await eventually(() => expect(changed()).toEqual([4000, 40]));
  return { loading, following: forPart.take() / forWhole.take() };
}

export const rows = (count, from = 0) => Array.from({ length: count }, (_, i) => [from + i, { n: from + i }]);
