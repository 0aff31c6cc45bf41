import type { Cache } from '../product.js';
import type { AnyCity } from '../contestants/roles.js';
import { loadIndexed } from '../contestants/trl-cache.js';
import { cities, copyCity, ID_SPAN, sourceCities, type City } from '../data/cities.js';
import { pick, seededRandom } from '../data/random.js';
import { liveBytes } from '../measure/memory.js';
import { indexedQueries, type Loaded } from './queries.js';
import type { Suite } from './suite.js';

type Fixture = Loaded & { bytesPerRow: number };

const WRITES = 1_000_000;

/** Writes to `rows`, and to `cache` if given: removals and inserts in pairs, new populations and whole new values. */
function churnRows(rows: City[], cache?: Cache<number, AnyCity>): void {
  const random = seededRandom(7);
  let nextId = (rows.length / sourceCities().length) * ID_SPAN;
  for (let writes = 0; writes < WRITES; writes++) {
    const position = random(rows.length);
    const old = rows[position];
    const other = pick(sourceCities(), random);
    const kind = random(3);
    if (kind === 0) {
      cache?.remove(old.cityId);
      writes++;
      rows[position] = copyCity(other, nextId++);
    } else {
      rows[position] = kind === 1 ? copyCity(old, old.cityId, other.population) : copyCity(other, old.cityId);
    }
    cache?.put(rows[position].cityId, rows[position]);
  }
}

function afterWrites(rows: City[]): Loaded['store'] {
  const store = loadIndexed(rows);
  churnRows(rows, store.cache);
  return store;
}

function freshlyLoaded(rows: City[]): Loaded['store'] {
  churnRows(rows);
  return loadIndexed(rows);
}

function weighed(build: (rows: City[]) => Loaded['store'], scale: number): Fixture {
  const rows = cities(scale);
  const before = liveBytes();
  const store = build(rows);
  return { store, rows, bytesPerRow: (liveBytes() - before) / rows.length };
}

/** Compares a cache that took a million writes with one loaded afresh with the rows that it ended up holding. */
export const churn: Suite<Fixture> = {
  name: 'churn',
  section: 'endurance',
  scales: [1],
  contestants: {
    'trl-cache': (scale) => weighed(afterWrites, scale),
    'fresh-load': (scale) => weighed(freshlyLoaded, scale),
  },
  workloads: [
    {
      name: 'churned-memory',
      title: 'After a million writes: memory for each row',
      unit: 'bytes',
      goals: [{ target: { within: 1.1 } }],
      measure: ({ bytesPerRow }) => ({ value: bytesPerRow }),
    },
    ...indexedQueries.map(({ name, title, measure }) => ({
      name: `churned-${name}`,
      title: `After a million writes: ${title}`,
      goals: [{ target: { within: 1.2 } }],
      measure,
    })),
  ],
};
