import type { CityRecord } from '../data/records.js';
import type { Cache } from '../product.js';
import { cacheOfRecords } from './requests/trl-cache.js';

/** The cache that the suites of writes start from. */
export function withThreeIndexes(rows: readonly CityRecord[]): Cache<string, CityRecord> {
  const cache = cacheOfRecords(rows);
  cache.addIndex('tenant');
  cache.addIndex('country');
  cache.addIndex('population', true);
  return cache;
}
