import { Filters, orderBy } from '../product.js';
import { cacheOf } from '../contestants/trl-cache.js';
import { cities, sourceCities, type City } from '../data/cities.js';
import { digestOf, quantile } from '../measure/measurement.js';
import type { Suite } from './suite.js';

/** The gaps, in microseconds, between the ticks of a 1 ms timer while the query ran. */
interface Watched {
  gaps: number[];
  digest: string;
}

const ENTRIES = 1_000_000;

function millionRows(): City[] {
  return cities(Math.ceil(ENTRIES / sourceCities().length)).slice(0, ENTRIES);
}

async function watch<Row>(query: () => Row[] | Promise<Row[]>, idOf: (row: Row) => number): Promise<Watched> {
  const gaps: number[] = [];
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    gaps.push((now - last) * 1000);
    last = now;
  };
  const ticker = setInterval(tick, 1);
  try {
    const rows = await query();
    tick();
    return { gaps, digest: digestOf(rows.map(idOf)) };
  } finally {
    clearInterval(ticker);
  }
}

/** Runs the query when first asked, so that the three figures describe one run. */
function watchOnce<Row>(query: () => Row[] | Promise<Row[]>, idOf: (row: Row) => number): () => Promise<Watched> {
  let watched: Promise<Watched> | undefined;
  return () => (watched ??= watch(query, idOf));
}

const figure = (summarize: (gaps: number[]) => number) => async (watched: () => Promise<Watched>) => {
  const { gaps, digest } = await watched();
  return { value: summarize(gaps), digest };
};

export const eventLoop: Suite<() => Promise<Watched>> = {
  name: 'event-loop',
  section: 'endurance',
  scales: [1],
  contestants: {
    'trl-cache'() {
      const cache = cacheOf(millionRows());
      return watchOnce(
        () => cache.entrySetAsync(Filters.greater('population', 0), orderBy('population', 'desc')),
        (entry) => entry.key,
      );
    },
    array() {
      const rows = millionRows();
      return watchOnce(
        () =>
          rows.filter((city) => city.population > 0).sort((a, b) => b.population - a.population || a.cityId - b.cityId),
        (city) => city.cityId,
      );
    },
  },
  workloads: [
    {
      name: 'async-delay',
      title: 'Sorted `entrySetAsync` of a million: event-loop delay, 99th percentile',
      goals: [{ target: { limit: 20_000 } }],
      measure: figure((gaps) => quantile(gaps, 0.99)),
    },
    {
      name: 'async-longest-delay',
      title: 'Sorted `entrySetAsync` of a million: longest delay',
      measure: figure((gaps) => quantile(gaps, 1)),
    },
    {
      name: 'async-time',
      title: 'Sorted `entrySetAsync` of a million: whole time',
      measure: figure((gaps) => gaps.reduce((a, b) => a + b)),
    },
  ],
};
