import { everyDatabase } from '../contestants/databases.js';
import type { UnindexedStore } from '../contestants/roles.js';
import { cities } from '../data/cities.js';
import { twoConditions } from '../data/operands.js';
import { inAnyOrder } from './answers.js';
import type { Suite, Workload } from './suite.js';

export const unindexedQuery: Workload<UnindexedStore> = {
  name: 'no-index',
  title: 'Two conditions with no index',
  goals: [{ target: { speedUp: 1 } }],
  growthLimit: 3,
  measure: (store, timer) => timer.reads(twoConditions(), store.twoConditions, inAnyOrder(store)),
};

export const scan: Suite<UnindexedStore> = {
  name: 'scan',
  section: 'peers',
  scales: [1, 10],
  contestants: everyDatabase((database, scale) => database.loadUnindexed(cities(scale))),
  slow: ['sqlite', 'tanstack-db'],
  workloads: [unindexedQuery],
};
