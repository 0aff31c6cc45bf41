import type { Entrant, Listing, RequestStore } from '../contestants/requests/role.js';
import { largeCountries, populationRanges } from '../data/operands.js';
import { recordChanges, records, type CityRecord } from '../data/records.js';
import * as operands from '../data/request-operands.js';
import { groupsInAnyOrder } from './answers.js';
import type { Suite, Workload } from './suite.js';

interface Fixture {
  store: RequestStore;
  rows: CityRecord[];
}

const SQLITE_FOR_WRITES = 'sqlite-same-indexes';

function entrant(open: () => Promise<(rows: CityRecord[]) => Entrant | Promise<Entrant>>) {
  return async (scale: number): Promise<Fixture> => {
    const rows = records(scale);
    const load = await open();
    return { store: (await load(rows)) as RequestStore, rows };
  };
}

const inOrder = (store: RequestStore) => (rows: unknown[]) =>
  rows.map(store.read).map(({ id, population }) => `${id} ${population}`);
const inAnyOrder = (store: RequestStore) => (rows: unknown[]) => inOrder(store)(rows).sort();

function request(
  name: string,
  title: string,
  speedUp: number,
  measure: Workload<Fixture>['measure'],
): Workload<Fixture> {
  return { name, title, without: ['lokijs', SQLITE_FOR_WRITES], goals: [{ target: { speedUp } }], measure };
}

/** What the pages of a service ask. */
export const requests: Suite<Fixture> = {
  name: 'requests',
  section: 'requests',
  scales: [1, 10],
  contestants: {
    'trl-cache': entrant(async () => (await import('../contestants/requests/trl-cache.js')).load),
    array: entrant(async () => (await import('../contestants/requests/array.js')).load),
    sqlite: entrant(async () => (await import('../contestants/requests/sqlite.js')).load),
    duckdb: entrant(async () => (await import('../contestants/requests/duckdb.js')).load),
    lokijs: entrant(async () => (await import('../contestants/requests/lokijs.js')).load),
    [SQLITE_FOR_WRITES]: entrant(async () => (await import('../contestants/requests/sqlite.js')).loadForWrites),
  },
  slow: ['array', 'sqlite', 'duckdb', 'lokijs', SQLITE_FOR_WRITES],
  workloads: [
    request('substring', "`name ilike '%…%'`, four letters or more", 20, ({ store }, timer) =>
      timer.reads(operands.fragments(), store.nameHolds, inAnyOrder(store)),
    ),
    request('prefix-top-10', 'The 10 largest with a prefix, ignoring case', 4, ({ store }, timer) =>
      timer.reads(operands.typedPrefixes(), store.largestWithPrefix, inOrder(store)),
    ),
    request('count-by', 'Count by country', 20, ({ store }, timer) =>
      timer.reads([null], store.countByCountry, groupsInAnyOrder),
    ),
    request('sum-by', 'Sum of population by country, over half the rows', 4, ({ store }, timer) =>
      timer.reads(operands.middlingPopulations(), store.sumByCountry, groupsInAnyOrder),
    ),
    request('listing', 'A listing: total, three facets and 20 rows, of 20,000', 10, ({ store }, timer) =>
      timer.reads(populationRanges(4, 20_000), store.listing, ({ total, facets, rows }: Listing<unknown>) => [
        [total, facets.map(groupsInAnyOrder), inOrder(store)(rows)],
      ]),
    ),
    request('two-orders', '20 of a country by region, then by population', 4, ({ store }, timer) =>
      timer.reads(largeCountries(), store.byRegionThenSize, inOrder(store)),
    ),
    request('most-northern', 'The 20 most northern of a southern country', 4, ({ store }, timer) =>
      timer.reads(operands.southernCountries(), store.mostNorthern, inOrder(store)),
    ),
    {
      name: 'period',
      title: 'A country within a month or two',
      without: [SQLITE_FOR_WRITES],
      goals: [
        { against: ['array', 'sqlite', 'duckdb'], target: { speedUp: 40 } },
        { note: 'LokiJS too', against: ['lokijs'] },
      ],
      measure: ({ store }, timer) => timer.reads(operands.periods(), store.updatedWithin, inAnyOrder(store)),
    },
    request('next-page', 'The next page, by cursor', 3, ({ store, rows }, timer) =>
      timer.reads(operands.positions(rows).map(store.resume), (nextPage) => nextPage(), inOrder(store)),
    ),
    request('select', 'A `select` with two bindings, as text', 5, ({ store }, timer) =>
      timer.reads(operands.regions(), store.largestInRegion, inOrder(store)),
    ),
    {
      name: 'record-scan',
      title: 'Two conditions with no index',
      without: [SQLITE_FOR_WRITES],
      goals: [{ target: { speedUp: 1 } }],
      measure: ({ store }, timer) => timer.reads(operands.unindexedConditions(), store.unindexed, inAnyOrder(store)),
    },
    {
      name: 'record-replace',
      title: 'Replace a row, changing its population',
      without: ['array', 'duckdb', 'lokijs'],
      goals: [{ target: { speedUp: 0.8 } }],
      measure: ({ store, rows }, timer) =>
        timer.writes(recordChanges(rows), store.replace, (batch) =>
          batch.map(({ population }) => inAnyOrder(store)(store.withPopulation(population))),
        ),
    },
  ],
};
