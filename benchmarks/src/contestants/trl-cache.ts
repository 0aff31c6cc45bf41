import { Cache, Filters, LimitFilter, orderBy } from '../product.js';
import type { City } from '../data/cities.js';
import type { FlatCity } from '../data/flat-cities.js';
import type { AnyCity, IndexedStore, Key, KeyValueCache, UnindexedStore, ViewedStore } from './roles.js';

type Entry = { value: AnyCity };

const read = (entry: Entry) => entry.value;

/** A cache of the rows, with the default options and no index. */
export function cacheOf<Row extends AnyCity>(rows: Row[]): Cache<number, Row> {
  const cache = new Cache<number, Row>();
  cache.putAll(rows.map((city) => [city.cityId, city]));
  return cache;
}

export function loadIndexed(rows: AnyCity[]): IndexedStore<Entry> & { cache: Cache<number, AnyCity> } {
  const cache = cacheOf(rows);
  cache.addIndex('country');
  cache.addIndex('featureCode');
  cache.addIndex('population', true);
  cache.addIndex('name', true);

  return {
    cache,
    read,
    country: (code) => cache.entrySet(Filters.equal('country', code)),
    populationBetween: ({ low, high }) => cache.entrySet(Filters.between('population', low, high)),
    nameStartsWith: (prefix) => cache.entrySet(Filters.like('name', `${prefix}%`)),
    threeConditions: ({ country, featureCode, low, high }) =>
      cache.entrySet(
        Filters.all(
          Filters.equal('country', country),
          Filters.equal('featureCode', featureCode),
          Filters.between('population', low, high),
        ),
      ),
    top20: (country) =>
      cache.entrySet(new LimitFilter(Filters.equal('country', country), 20), orderBy('population', 'desc')),
    replace: (city) => cache.put(city.cityId, city),
  };
}

export function loadUnindexed(rows: AnyCity[]): UnindexedStore<Entry> {
  const cache = cacheOf(rows);
  const flat = cache as Cache<number, FlatCity>;
  return {
    read,
    // Conditions with no index run in written order, so the cache gets the same choice as the array.
    twoConditions: {
      'country first': ({ country, low }) =>
        cache.entrySet(Filters.equal('country', country).and(Filters.greaterEqual('population', low))),
      'population first': ({ country, low }) =>
        cache.entrySet(Filters.greaterEqual('population', low).and(Filters.equal('country', country))),
    },
    northOutside: ({ latitude, adminCode }) =>
      flat.entrySet(Filters.greater('latitude', latitude).and(Filters.notEqual('adminCode', adminCode))),
  };
}

export function loadViewed(rows: City[], country: string): ViewedStore {
  const cache = cacheOf(rows);
  const view = cache.view(Filters.equal('country', country), orderBy('population', 'desc'));
  return { replace: (city) => cache.put(city.cityId, city), viewed: () => view.values() };
}

export function keyValueCache(): KeyValueCache {
  const cache = new Cache<Key, City>({ freeze: false });
  return { get: (key) => cache.get(key), put: (key, city) => cache.put(key, city) };
}

export function boundedCache(maxEntries: number, ttl: number): KeyValueCache {
  const cache = new Cache<Key, City>({ freeze: false, maxEntries, ttl });
  return { get: (key) => cache.get(key), put: (key, city) => cache.put(key, city) };
}
