import { cacheOfRecords } from '../contestants/requests/trl-cache.js';
import { withThreeIndexes } from '../contestants/trl-cache-writes.js';
import { seededRandom, shuffle } from '../data/random.js';
import { records, type CityRecord } from '../data/records.js';
import { liveBytes } from '../measure/memory.js';
import type { Cache } from '../product.js';
import type { Suite, Workload } from './suite.js';

type Cities = Cache<string, CityRecord>;

/** The bytes that a cache holds beyond the rows, which are kept alive throughout. */
function weighed(scale: number, kept: number): { cache: Cities; rows: CityRecord[]; bytes: number } {
  const rows = records(scale);
  const before = liveBytes();
  const cache = withThreeIndexes(rows);
  shuffle(rows, seededRandom(16));
  for (const { id } of rows.slice(kept)) cache.remove(id);
  return { cache, rows, bytes: liveBytes() - before };
}

export const shrinking: Suite<ReturnType<typeof weighed>> = {
  name: 'shrinking',
  section: 'writes',
  scales: [1],
  contestants: { 'trl-cache': (scale) => weighed(scale, 100), 'when-full': (scale) => weighed(scale, Infinity) },
  workloads: [
    {
      name: 'emptied-memory',
      title: 'Memory after all but 100 entries are removed',
      unit: 'bytes',
      goals: [{ target: { within: 0.05 } }],
      measure: ({ bytes }) => ({ value: bytes }),
    },
  ],
};

function index(name: string, title: string, add: (cache: Cities) => void): Workload<Cities> {
  return {
    name: `${name}-index-memory`,
    title: `Memory for each row: ${title}`,
    unit: 'bytes',
    measure(cache) {
      const before = liveBytes();
      add(cache);
      return { value: (liveBytes() - before) / cache.size };
    },
  };
}

export const indexMemory: Suite<Cities> = {
  name: 'index-memory',
  section: 'indexes',
  scales: [1],
  contestants: { 'trl-cache': (scale) => cacheOfRecords(records(scale)) },
  workloads: [
    index('unordered', 'an index on `country`', (cache) => cache.addIndex('country')),
    index('ordered', 'an ordered index on `population`', (cache) => cache.addIndex('population', true)),
    index('date', 'an ordered index on a Date', (cache) => cache.addIndex('updated', true)),
    index('compound', 'an ordered index on `country, latitude`', (cache) =>
      cache.addIndex(['country', 'latitude'], { ordered: true }),
    ),
    index('text', 'a text index on `name`', (cache) => cache.addIndex('name', { text: true })),
  ],
};
