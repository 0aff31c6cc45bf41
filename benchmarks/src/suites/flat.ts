// The first workload again, on rows with nothing nested, where the peers are at their fastest.
import { everyDatabase } from '../contestants/databases.js';
import type { UnindexedStore } from '../contestants/roles.js';
import { flatChanges, flatCities } from '../data/flat-cities.js';
import { threeConditions } from '../data/operands.js';
import { inAnyOrder } from './answers.js';
import { loader, memoryForEachRow } from './load.js';
import { replaceRow, timeReplacing, type Loaded } from './queries.js';
import type { Suite } from './suite.js';

const FAR_BEHIND = ['tanstack-db'];

export const flat: Suite<{ store: Loaded['store']; changes: ReturnType<typeof flatChanges> }> = {
  name: 'flat',
  section: 'flat',
  scales: [1, 10],
  contestants: everyDatabase((database, scale) => {
    const rows = flatCities(scale);
    return { store: database.loadIndexed(rows), changes: flatChanges(rows) };
  }),
  slow: ['sqlite'],
  workloads: [
    {
      name: 'flat-three-conditions',
      title: 'Flat rows: three indexed conditions',
      without: FAR_BEHIND,
      goals: [{ target: { speedUp: 30 }, targetAtTenTimes: { speedUp: 15 } }],
      measure: ({ store }, timer) => timer.reads(threeConditions(), store.threeConditions, inAnyOrder(store)),
    },
    {
      name: 'flat-replace',
      title: 'Flat rows: replace a row',
      without: [...FAR_BEHIND, 'array', 'lokijs'],
      goals: replaceRow.goals,
      measure: ({ store, changes }, timer) => timeReplacing(store, changes, timer),
    },
  ],
};

const NORTHERN = [58, 59, 60, 61].map((latitude, step) => ({ latitude, adminCode: `0${step + 1}` }));

export const flatScan: Suite<UnindexedStore> = {
  name: 'flat-scan',
  section: 'flat',
  scales: [1],
  contestants: everyDatabase((database, scale) => database.loadUnindexed(flatCities(scale))),
  workloads: [
    {
      name: 'flat-no-index',
      title: "Flat rows: `latitude > 60 and adminCode <> '01'`, with no index",
      without: FAR_BEHIND,
      goals: [{ target: { speedUp: 1 } }],
      measure: (store, timer) => timer.reads(NORTHERN, store.northOutside!, inAnyOrder(store)),
    },
  ],
};

export const flatMemory: Suite<ReturnType<typeof loader>> = {
  name: 'flat-memory',
  section: 'flat',
  scales: [1],
  contestants: everyDatabase((database, scale) => loader(database.loadIndexed, () => flatCities(scale))),
  workloads: [
    {
      ...memoryForEachRow,
      name: 'flat-memory',
      title: 'Flat rows: memory for each row, with four indexes',
      without: [...FAR_BEHIND, 'array'],
      goals: [{ target: { limit: 129.6 } }],
    },
  ],
};
