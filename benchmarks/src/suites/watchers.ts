import { byPopulationThenId, recordChanges, records, TENANTS, type CityRecord } from '../data/records.js';
import { digestOf, type Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';
import { Filters, LimitFilter, orderBy, type Cache } from '../product.js';
import { withThreeIndexes } from '../contestants/trl-cache-writes.js';
import type { Suite, Workload } from './suite.js';

interface Fixture {
  cache: Cache<string, CityRecord>;
  rows: CityRecord[];
  /** What a tenant's view holds. */
  viewed(tenant: number): readonly CityRecord[];
  /** How many events the listeners have heard, if there are any. */
  heard?(): number;
}

const WATCHED = TENANTS / 2;

function unwatched(scale: number): Fixture {
  const rows = records(scale);
  const cache = withThreeIndexes(rows);
  return { cache, rows, viewed: (tenant) => cache.values(Filters.equal('tenant', tenant)) };
}

function watched(scale: number): Fixture {
  const { cache, rows, viewed } = unwatched(scale);
  let heard = 0;
  const views = Array.from({ length: WATCHED }, (_, tenant) => {
    cache.addListener(() => void heard++, { filter: Filters.equal('tenant', tenant) });
    return cache.view(Filters.equal('tenant', tenant));
  });
  return { cache, rows, viewed: (tenant) => views[tenant]?.values() ?? viewed(tenant), heard: () => heard };
}

function write(name: string, concerns: 'none' | 'one of each'): Workload<Fixture> {
  const isHeard = concerns !== 'none';
  return {
    name,
    title: `A write under 1,000 listeners and 1,000 views, that concerns ${concerns}`,
    goals: [{ target: { within: 2 } }],
    measure({ cache, rows, viewed, heard }, timer) {
      const before = heard?.() ?? 0;
      return timer.writes(
        recordChanges(rows.filter(({ tenant }) => tenant < WATCHED === isHeard)),
        (row) => cache.put(row.id, row),
        (batch) => {
          if (heard && heard() - before !== (isHeard ? batch.length : 0)) throw new Error('Wrong number of events.');
          return batch.map(({ tenant }) => viewed(tenant).toSorted(byPopulationThenId));
        },
      );
    },
  };
}

/** Half the tenants each have a listener and a view. The two workloads write to different halves. */
export const watchers: Suite<Fixture> = {
  name: 'watchers',
  section: 'writes',
  scales: [1],
  contestants: { 'trl-cache': watched, unwatched },
  workloads: [write('unheard-write', 'none'), write('heard-write', 'one of each')],
};

type Measure = (timer: Timer) => Promise<Measurement>;

const DIRECTIONS = ['desc', 'asc'] as const;

function openingTopTen(scale: number): Measure {
  const cache = withThreeIndexes(records(scale));
  const open = (direction: 'asc' | 'desc') => {
    const view = cache.view(new LimitFilter(Filters.always(), 10), orderBy('population', direction));
    const keys = view.keySet();
    view.close();
    return keys;
  };
  return (timer) => timer.reads(DIRECTIONS, open, (keys) => keys);
}

/** A scan that finds few rows. It checks the view by sorting, off the clock. */
function oneScan(scale: number): Measure {
  const rows = records(scale);
  const cache = withThreeIndexes(rows);
  const topTen = (sign: number) =>
    rows
      .toSorted((a, b) => sign * (a.population - b.population) || (a.id < b.id ? -1 : 1))
      .slice(0, 10)
      .map((row) => row.id);
  const scan = (latitude: number) => cache.keySet(Filters.greater('latitude', latitude));
  return async (timer) => ({
    value: (await timer.reads([68, 69, 70], scan, (keys) => keys)).value,
    digest: digestOf([topTen(-1), topTen(1)]),
  });
}

export const topTen: Suite<Measure> = {
  name: 'top-ten',
  section: 'writes',
  scales: [1],
  contestants: { 'trl-cache': openingTopTen, 'one-scan': oneScan },
  workloads: [
    {
      name: 'open-top-10',
      title: 'Opening a live top 10 of everything, with an ordered index',
      goals: [{ target: { within: 1 } }],
      measure: (measure, timer) => measure(timer),
    },
  ],
};
