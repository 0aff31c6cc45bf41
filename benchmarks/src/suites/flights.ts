import type { FlightStore, Quantity } from '../contestants/flights/role.js';
import { groupsInAnyOrder } from './answers.js';
import type { Suite } from './suite.js';

const QUANTITIES: Quantity[] = ['delay', 'distance'];
const goals = [{ target: { speedUp: 1 } }];

export const flights: Suite<FlightStore> = {
  name: 'flights',
  section: 'scale',
  scales: [1],
  checkScale: 0.01,
  contestants: {
    'trl-cache': async (share) => (await import('../contestants/flights/trl-cache.js')).load(share),
    duckdb: async (share) => (await import('../contestants/flights/duckdb.js')).load(share),
  },
  workloads: [
    {
      name: 'flights-average',
      title: 'Three million flights: an average by origin',
      goals,
      measure: (store, timer) => timer.reads(QUANTITIES, store.averageByOrigin, groupsInAnyOrder),
    },
    {
      name: 'flights-max',
      title: 'Three million flights: `max`',
      goals,
      measure: (store, timer) => timer.reads(QUANTITIES, store.max, (max) => [max]),
    },
  ],
};
