// A process that holds two tenants against one that holds them all.
import { liveBytes } from '../measure/memory.js';
import { bytesFreedEach, metered, settledBytes, timed } from './gauges.js';
import { Aggregators, Extractors, Filters, SharedCache, type RedisServer } from './product.js';

export const TENANTS = 200;
const HELD = ['tenant-0', 'tenant-1'];
const NAME = 'tenants';
/** Of the entries, the share that is written again while both processes follow. */
const REWRITTEN = 0.1;

export interface ProcessFigures {
  readonly entries: number;
  readonly loadMs: number;
  readonly loadBytes: number;
  readonly followBytes: number;
  /** For an aggregate over the tenants that the process holds, read from Redis. */
  readonly aggregateMs: number;
}

export interface TenantFigures {
  readonly all: ProcessFigures;
  readonly part: ProcessFigures;
  readonly writes: number;
  /** In bytes, for each entry. */
  readonly each: { readonly heap: number; readonly entry: number; readonly deadline: number };
}

function expectSame(what: string, found: unknown, expected: number): void {
  if (found !== expected) throw new Error(`${what} is ${String(found)}, and not ${expected}.`);
}

export async function measureTenants(
  server: RedisServer,
  cities: readonly object[],
  count: number,
): Promise<TenantFigures> {
  const options = { url: server.url, name: NAME, affinity: 'tenant', timeout: 60_000 };
  const writer = await SharedCache.connect({ ...options, hold: [] });
  async function write(total: number, atOnce: number, ttl?: number): Promise<void> {
    for (let from = 0; from < total; from += atOnce) {
      const ids = Array.from({ length: Math.min(atOnce, total - from) }, (_, i) => from + i);
      await writer.putAll(
        ids.map((id) => [{ tenant: `tenant-${id % TENANTS}`, id }, cities[id % cities.length]]),
        { ttl },
      );
    }
  }
  await write(count, 20_000);

  async function load(hold: string[] | undefined) {
    const filter = hold && Filters.in(Extractors.key('tenant'), hold);
    let counted = 0;
    const aggregateMs = await timed(async () => (counted = await writer.aggregate(filter, Aggregators.count())));
    const { opened, ms, bytes } = await metered(() => SharedCache.connect({ ...options, hold }));
    expectSame('The size of a copy', opened.local.size, counted);
    return { shared: opened, bytes, figures: { entries: counted, loadMs: ms, loadBytes: bytes(), aggregateMs } };
  }
  const part = await load(HELD);
  const heapBefore = await settledBytes();
  const all = await load(undefined);
  const heap = (liveBytes() - heapBefore) / count;
  expectSame('The size of the whole', all.figures.entries, count);

  const writes = Math.round(count * REWRITTEN);
  const followers = [all, part].map((process) => ({ ...process, before: process.bytes() }));
  await write(writes, 1000, 3_600_000);
  await Promise.all(followers.map(({ shared }) => shared.sync()));
  const figures = followers.map(({ figures, bytes, before }) => ({ ...figures, followBytes: bytes() - before }));
  await Promise.all([writer, all.shared, part.shared].map((shared) => shared.close()));

  const entry = await bytesFreedEach(server, NAME, 'entries', 'HLEN');
  const deadline = await bytesFreedEach(server, NAME, 'deadlines', 'ZCARD');
  return { all: figures[0], part: figures[1], writes, each: { heap, entry, deadline } };
}
