// The rates, the delay and the sizes of a cache without affinity.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { liveBytes } from '../measure/memory.js';
import { bytesFreedEach, settledBytes, timed } from './gauges.js';
import { SharedCache, serialize, type RedisServer } from './product.js';
import { rate, whole, type Row } from './wording.js';

type Pair = readonly [number, object];

const RUN_MS = 2000;
const DELAY_SAMPLES = 2000;

/** The rate of `callers` loops that each await one call after another. */
async function sustained(pairs: Pair[], callers: number, call: (...pair: Pair) => Promise<unknown>): Promise<string> {
  let calls = 0;
  const end = performance.now() + RUN_MS;
  const loop = async (): Promise<void> => {
    while (performance.now() < end) await call(...pairs[calls++ % pairs.length]);
  };
  const ms = await timed(() => Promise.all(Array.from({ length: callers }, loop)));
  return rate(calls, ms);
}

async function measureRates({ url }: RedisServer, pairs: Pair[]): Promise<Row[]> {
  const shared = await SharedCache.connect<number, object>({ url, name: 'cities' });
  const grow = (draft: object): unknown => (draft as { population: number }).population++;
  const rows = [
    ['`putAll` of every city', rate(pairs.length, await timed(() => shared.putAll(pairs)))],
    ['`put`, one at a time', await sustained(pairs, 1, (key, city) => shared.put(key, city))],
    ['`put`, 1,000 callers at once', await sustained(pairs, 1000, (key, city) => shared.put(key, city))],
    ['`update`, one at a time', await sustained(pairs, 1, (key) => shared.update(key, grow))],
  ];
  let scanned = 0;
  const scanMs = await timed(async () => {
    for await (const entry of shared.scan()) if (entry.value) scanned++;
  });
  await shared.close();
  return [...rows, ['`scan`', rate(scanned, scanMs)]];
}

async function measureLoad({ url }: RedisServer): Promise<Row[]> {
  const before = await settledBytes();
  const start = performance.now();
  const shared = await SharedCache.connect({ url, name: 'cities' });
  const rows = [
    ['Loading on `connect`', rate(shared.local.size, performance.now() - start)],
    ['Heap for an entry in `local`, no index', `${whole((liveBytes() - before) / shared.local.size)} B`],
  ];
  await shared.close();
  return rows;
}

/** From the call of `put` here to the listener in another process, on the monotonic clock that they share. */
async function measureDelay({ url }: RedisServer, pairs: Pair[]): Promise<Row[]> {
  const samples = pairs.slice(0, DELAY_SAMPLES);
  const reader = fork(fileURLToPath(new URL('reader.ts', import.meta.url)), [url, String(samples.length)]);
  try {
    await once(reader, 'message');
    const report = once(reader, 'message');
    const shared = await SharedCache.connect({ url, name: 'delay' });
    for (const [key, city] of samples) {
      await shared.put(key, { ...city, sentAt: process.hrtime.bigint() });
      await sleep(1);
    }
    const delays = ((await report)[0] as number[]).sort((a, b) => a - b);
    const at = (share: number): string => `${delays[Math.floor(delays.length * share)].toFixed(1)} ms`;
    await shared.close();
    return [
      ['Replication delay, median', at(0.5)],
      ['Replication delay, 99th percentile', at(0.99)],
    ];
  } finally {
    reader.kill();
  }
}

async function measureBytes(server: RedisServer, pairs: Pair[]): Promise<Row[]> {
  const shared = await SharedCache.connect({ url: server.url, name: 'sized', hold: [] });
  await shared.putAll(pairs, { ttl: 3_600_000 });
  await shared.close();
  const text = pairs.reduce((sum, [key, city]) => sum + Buffer.byteLength(serialize(key) + serialize(city)), 0);
  const each = async (part: string, command: string) =>
    `${whole(await bytesFreedEach(server, 'sized', part, command))} B`;
  return [
    ['TRL of a key and its value', `${whole(text / pairs.length)} B`],
    ['Redis memory for an entry', await each('entries', 'HLEN')],
    ['Redis memory for a deadline', await each('deadlines', 'ZCARD')],
    ['Redis memory for a stream record', await each('changes', 'XLEN')],
  ];
}

export async function measureCities(server: RedisServer, cities: readonly { cityId: number }[]): Promise<Row[]> {
  const pairs = cities.map((city) => [city.cityId, city] as const);
  const rows: Row[] = [];
  for (const measure of [measureRates, measureLoad, measureDelay, measureBytes])
    rows.push(...(await measure(server, pairs)));
  return rows;
}
