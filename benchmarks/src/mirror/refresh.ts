import { PerformanceObserver } from 'node:perf_hooks';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { quantile } from '../measure/measurement.js';
import { liveBytes } from '../measure/memory.js';
import { Cache, mirror } from './product.js';
import { compareScans, millis, productOf, type Figure, type Product } from './rows.js';

/** One row in so many differs at each refresh. */
const CHANGE_INTERVAL = 500;
const REFRESHES = 5;

/** How long `work` takes, and the longest time between two turns of the event loop, less its garbage collection. */
async function watch(work: () => Promise<unknown>): Promise<{ duration: number; longestHold: number }> {
  const collections: { startTime: number; duration: number }[] = [];
  const observer = new PerformanceObserver((list) => collections.push(...list.getEntries()));
  observer.observe({ entryTypes: ['gc'] });
  const turns = [performance.now()];
  let isDone = false;
  const done = work().finally(() => (isDone = true));
  while (!isDone) turns.push(await nextTurn().then(() => performance.now()));
  await done;
  // The entries of the last collections come a little later.
  await sleep(20);
  observer.disconnect();
  const holds = turns.slice(1).map((end, i) => {
    const within = collections.filter(({ startTime }) => startTime >= turns[i] && startTime < end);
    return within.reduce((hold, { duration }) => hold - duration, end - turns[i]);
  });
  return { duration: turns.at(-1)! - turns[0], longestHold: quantile(holds, 1) };
}

/** The figures of `mirror`, over a source that makes each row as it is asked for. */
export async function measureRefresh(rows: number): Promise<Figure[]> {
  let version = 0;
  function* load() {
    for (let id = 1; id <= rows; id++) {
      const row = productOf(id);
      if (id % CHANGE_INTERVAL === 0) row.price += version;
      yield row;
    }
    version++;
  }
  let beforeApplying = () => {};
  const accept = () => (beforeApplying(), true);

  const empty = liveBytes();
  const cache = new Cache<number, Product>();
  cache.addIndex('category');
  cache.addIndex('price', true);
  const copy = await mirror(cache, { load, key: (row) => row.id, accept });
  const loaded = liveBytes();
  async function refresh() {
    const { updated } = await copy.refresh();
    if (updated !== Math.floor(rows / CHANGE_INTERVAL)) throw new Error(`A refresh updated ${updated} rows.`);
  }

  const rounds = [];
  for (let round = 0; round < REFRESHES; round++) rounds.push(await watch(refresh));
  const resting = liveBytes();
  let extra = 0;
  beforeApplying = () => (extra = liveBytes() - resting);
  await refresh();
  copy.close();

  const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  const [durations, holds] = [rounds.map((round) => round.duration), rounds.map((round) => round.longestHold)];
  return [
    ['A refresh in which 0.2% of the rows differ', millis(quantile(durations, 0.5))],
    ['Its longest hold of the event loop', millis(quantile(holds, 1))],
    ['The memory that it holds', `${megabytes(extra)}, beside ${megabytes(loaded - empty)} for the cache`],
    ['A scan of rows from `mirror`', compareScans(cache)],
  ];
}
