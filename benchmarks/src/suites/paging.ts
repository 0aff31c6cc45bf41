import { Filters, LimitFilter, orderBy, type Cache } from '../product.js';
import { cacheOf } from '../contestants/trl-cache.js';
import { cities, type City } from '../data/cities.js';
import type { Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';
import type { Suite } from './suite.js';

type Cities = Cache<number, City>;
type Measure = (timer: Timer) => Promise<Measurement>;

const PAGE_SIZE = 20;
const keysOf = (entries: readonly { key: number }[]) => entries.map((entry) => entry.key);

function indexed(scale: number): Cities {
  const cache = cacheOf(cities(scale));
  cache.addIndex('population', true);
  return cache;
}

/** Sixteen page numbers, from a tenth of the way through to near the end. */
function deepPages(size: number): number[] {
  return Array.from({ length: 16 }, (_, step) => Math.floor(((0.1 + 0.05 * step) * size) / PAGE_SIZE));
}

function nextPageByAnchor(cache: Cities): Measure {
  const cursors = deepPages(cache.size).map((page) => {
    const cursor = new LimitFilter(Filters.always(), PAGE_SIZE);
    cursor.setPage(page - 1);
    cache.entrySet(cursor, orderBy('population', 'desc'));
    return cursor;
  });
  const nextPage = (cursor: (typeof cursors)[number]) => {
    const page = cursor.clone();
    page.nextPage();
    return cache.entrySet(page, orderBy('population', 'desc'));
  };
  return (timer) => timer.reads(cursors, nextPage, keysOf);
}

function firstPage(cache: Cities): Measure {
  const read = () => cache.entrySet(new LimitFilter(Filters.always(), PAGE_SIZE), orderBy('population', 'desc'));
  // Its rows are rightly not those of the deep pages, which the sorted array checks.
  return async (timer) => ({ ...(await timer.reads(deepPages(cache.size), read, keysOf)), digest: undefined });
}

function sliceOfSorted(rows: City[]): Measure {
  rows.sort((a, b) => b.population - a.population || a.cityId - b.cityId);
  const slice = (page: number) => rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  return (timer) => timer.reads(deepPages(rows.length), slice, (page) => page.map((city) => city.cityId));
}

export const deepPage: Suite<Measure> = {
  name: 'deep-page',
  section: 'features',
  scales: [1],
  contestants: {
    'trl-cache': (scale) => nextPageByAnchor(indexed(scale)),
    'first-page': (scale) => firstPage(indexed(scale)),
    'sorted-array': (scale) => sliceOfSorted(cities(scale)),
  },
  workloads: [
    {
      name: 'deep-page',
      title: 'A deep page by anchor, ordered index',
      goals: [{ against: ['first-page'], target: { within: 2 } }],
      measure: (measure, timer) => measure(timer),
    },
  ],
};

/** Gives the cities of at least a population, in one or more pages. */
type ReadAll = (least: number) => { key: number }[][];

function pageByPage(cache: Cities): ReadAll {
  return (least) => {
    const pages = [];
    for (const page = new LimitFilter(Filters.greaterEqual('population', least), 100); ; page.nextPage()) {
      const entries = cache.entrySet(page, orderBy('population', 'desc'));
      if (entries.length === 0) return pages;
      pages.push(entries);
    }
  };
}

function atOnce(cache: Cities): ReadAll {
  return (least) => [cache.entrySet(Filters.greaterEqual('population', least), orderBy('population', 'desc'))];
}

export const allPages: Suite<ReadAll> = {
  name: 'all-pages',
  section: 'features',
  scales: [1],
  contestants: {
    'trl-cache': (scale) => pageByPage(cacheOf(cities(scale))),
    'one-query': (scale) => atOnce(cacheOf(cities(scale))),
  },
  workloads: [
    {
      name: 'all-pages',
      title: 'All pages, size 100, no index',
      goals: [{ target: { within: 3 } }],
      measure: (readAll, timer) => timer.reads([0, 500], readAll, (pages) => pages.flatMap(keysOf)),
    },
  ],
};
