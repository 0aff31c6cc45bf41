import { everyDatabase } from '../contestants/databases.js';
import type { AnyCity, IndexedStore } from '../contestants/roles.js';
import { cities, populationChanges, type City } from '../data/cities.js';
import { countries, largeCountries, namePrefixes, populationRanges, threeConditions } from '../data/operands.js';
import type { Measurement } from '../measure/measurement.js';
import type { Timer } from '../measure/timer.js';
import { byPopulation, inAnyOrder } from './answers.js';
import type { Goal, Suite, Workload } from './suite.js';

/** A store and the rows that it holds. */
export interface Loaded {
  store: IndexedStore;
  rows: City[];
}

const COMPOSITE = 'sqlite-composite';

/** An index made for one query changes the contest, so it is shown both with and without. */
function withAndWithoutCompositeIndex(speedUp: number): Goal[] {
  return [
    { note: 'the same four indexes', against: ['array', 'lokijs', 'sqlite', 'tanstack-db'], target: { speedUp } },
    { note: 'peers with a composite index too' },
  ];
}

/** The indexed queries. Other suites run them again on a cache in another state. */
export const indexedQueries: Workload<Loaded>[] = [
  {
    name: 'country',
    title: '`country =`, a few hundred rows',
    without: [COMPOSITE],
    goals: [{ target: { speedUp: 3 } }],
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(countries(200, 500), store.country, inAnyOrder(store)),
  },
  {
    name: 'narrow-range',
    title: '`population between`, a few hundred rows',
    without: [COMPOSITE],
    goals: [{ target: { speedUp: 1.7 } }],
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(populationRanges(24, 300), store.populationBetween, inAnyOrder(store)),
  },
  {
    name: 'prefix',
    title: "`name like 'Spring%'`",
    without: [COMPOSITE],
    goals: [{ target: { speedUp: 1.5 } }],
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(namePrefixes(), store.nameStartsWith, inAnyOrder(store)),
  },
  {
    name: 'wide-range',
    title: '`population between`, a tenth of the rows',
    without: [COMPOSITE],
    goals: [{ target: { speedUp: 1.3 } }],
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(populationRanges(4, 13_523), store.populationBetween, inAnyOrder(store)),
  },
  {
    name: 'three-conditions',
    title: 'Three indexed conditions',
    goals: withAndWithoutCompositeIndex(20),
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(threeConditions(), store.threeConditions, inAnyOrder(store)),
  },
  {
    name: 'top-20',
    title: 'Top 20 of a large country',
    goals: withAndWithoutCompositeIndex(50),
    growthLimit: 3,
    measure: ({ store }, timer) => timer.reads(largeCountries(), store.top20, byPopulation(store)),
  },
];

/** Checks the writes through the index on population. */
export function timeReplacing(store: IndexedStore, changes: () => AnyCity[], timer: Timer): Promise<Measurement> {
  return timer.writes(changes, store.replace!, (batch) =>
    batch.map(({ population }) => inAnyOrder(store)(store.populationBetween({ low: population, high: population }))),
  );
}

/** Comes last in a suite, since it changes the rows. */
export const replaceRow: Workload<Loaded> = {
  name: 'replace',
  title: 'Replace a row, changing one indexed field',
  without: [COMPOSITE, 'array'],
  goals: [{ target: { speedUp: 0.8 } }],
  measure: ({ store, rows }, timer) => timeReplacing(store, populationChanges(rows), timer),
};

/** The cities at `scale`, in the store that `load` builds. */
export function loaded(load: (rows: City[]) => IndexedStore, scale: number): Loaded {
  const rows = cities(scale);
  return { store: load(rows), rows };
}

export const queries: Suite<Loaded> = {
  name: 'queries',
  section: 'peers',
  scales: [1, 10],
  contestants: {
    ...everyDatabase((database, scale) => loaded(database.loadIndexed, scale)),
    [COMPOSITE]: async (scale) => loaded((await import('../contestants/sqlite.js')).loadWithCompositeIndexes, scale),
  },
  slow: ['array', 'lokijs', 'sqlite', COMPOSITE, 'tanstack-db'],
  workloads: [...indexedQueries, replaceRow],
};
