import {
  and,
  BasicIndex,
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  eq,
  gte,
  IR,
  lt,
  lte,
  type SyncConfig,
} from '@tanstack/db';
import type { AnyCity, IndexedStore, UnindexedStore, ViewedStore } from './roles.js';

type Change = { value: AnyCity };
type Query = { where: IR.BasicExpression<boolean>; orderBy?: IR.OrderBy; limit?: number };

const field = (name: keyof AnyCity) => new IR.PropRef([name]);
const read = (change: Change) => change.value;

// Writes go through the sync interface, which skips the drafts and transactions of `collection.update`. Reads use
// `currentStateAsChanges`, which uses the indexes without building a live query.
function collect(rows: AnyCity[]) {
  let source!: Parameters<SyncConfig<AnyCity, number>['sync']>[0];
  const cities = createCollection<AnyCity, number>({
    getKey: (city) => city.cityId,
    startSync: true,
    gcTime: 0,
    // The default, by locale, keeps ranges of strings off the indexes.
    defaultStringCollation: { stringSort: 'lexical' },
    sync: { rowUpdateMode: 'full', sync: (parameters) => void (source = parameters) },
  });
  source.begin();
  for (const value of rows) source.write({ type: 'insert', value });
  source.commit();
  source.markReady();

  const replace = (value: AnyCity) => {
    source.begin();
    source.write({ type: 'update', value });
    source.commit();
  };
  return { cities, replace };
}

export function loadIndexed(rows: AnyCity[]): IndexedStore<Change> {
  const { cities, replace } = collect(rows);
  // An index is silently passed over unless it compares exactly as the collection and the query do.
  const options = { compareOptions: { direction: 'asc', nulls: 'first', stringSort: 'lexical' } } as const;
  cities.createIndex((city) => city.country, { indexType: BasicIndex, options });
  cities.createIndex((city) => city.featureCode, { indexType: BasicIndex, options });
  cities.createIndex((city) => city.population, { indexType: BTreeIndex, options });
  cities.createIndex((city) => city.name, { indexType: BTreeIndex, options });
  // With `optimizedOnly`, a query that misses its index returns nothing and fails the check, rather than run slowly.
  const query = (options: Query): Change[] => cities.currentStateAsChanges({ ...options, optimizedOnly: true }) ?? [];
  const between = (low: number, high: number) => and(gte(field('population'), low), lte(field('population'), high));

  return {
    read,
    replace,
    country: (code) => query({ where: eq(field('country'), code) }),
    populationBetween: ({ low, high }) => query({ where: between(low, high) }),
    nameStartsWith: (prefix) => query({ where: and(gte(field('name'), prefix), lt(field('name'), `${prefix}\uffff`)) }),
    threeConditions: {
      'nested range': ({ country, featureCode, low, high }) =>
        query({ where: and(eq(field('country'), country), eq(field('featureCode'), featureCode), between(low, high)) }),
      flat: ({ country, featureCode, low, high }) =>
        query({
          where: and(
            eq(field('country'), country),
            eq(field('featureCode'), featureCode),
            gte(field('population'), low),
            lte(field('population'), high),
          ),
        }),
    },
    top20: (country) =>
      query({
        where: eq(field('country'), country),
        orderBy: [{ expression: field('population'), compareOptions: { direction: 'desc', nulls: 'first' } }],
        limit: 20,
      }),
  };
}

export function loadUnindexed(rows: AnyCity[]): UnindexedStore<Change> {
  const { cities } = collect(rows);
  return {
    read,
    twoConditions: ({ country, low }) =>
      cities.currentStateAsChanges({ where: and(eq(field('country'), country), gte(field('population'), low)) }) ?? [],
  };
}

export async function loadViewed(rows: AnyCity[], country: string): Promise<ViewedStore> {
  const { cities, replace } = collect(rows);
  const view = createLiveQueryCollection((query) =>
    query
      .from({ city: cities })
      .where(({ city }) => eq(city.country, country))
      .orderBy(({ city }) => city.population, 'desc'),
  );
  await view.preload();
  return { replace, viewed: () => view.toArray };
}
