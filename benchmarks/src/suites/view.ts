import type { AnyCity, ViewedStore } from '../contestants/roles.js';
import { cities, populationChanges, type City } from '../data/cities.js';
import { byPopulation } from './answers.js';
import type { Suite } from './suite.js';

interface Fixture {
  store: ViewedStore;
  inView: City[];
}

/** It has 16,677 cities. */
const COUNTRY = 'US';

async function setUp(
  contestant: { loadViewed(rows: City[], country: string): ViewedStore | Promise<ViewedStore> },
  scale: number,
): Promise<Fixture> {
  const rows = cities(scale);
  return { store: await contestant.loadViewed(rows, COUNTRY), inView: rows.filter((city) => city.country === COUNTRY) };
}

export const view: Suite<Fixture> = {
  name: 'view',
  section: 'features',
  scales: [1],
  contestants: {
    'trl-cache': async (scale) => setUp(await import('../contestants/trl-cache.js'), scale),
    'tanstack-db': async (scale) => setUp(await import('../contestants/tanstack-db.js'), scale),
  },
  workloads: [
    {
      name: 'view-write',
      title: 'One write under a sorted view of 16,000 rows',
      goals: [{ target: { speedUp: 20 } }],
      measure: ({ store, inView }, timer) =>
        timer.writes(populationChanges(inView), store.replace, () =>
          byPopulation({ read: (city: AnyCity) => city })(store.viewed()),
        ),
    },
  ],
};
