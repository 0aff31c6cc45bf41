import { LRUCache } from 'lru-cache';
import type { City } from '../data/cities.js';
import type { KeyValueCache } from './roles.js';

/** With `max` alone, lru-cache allocates its storage up front and is at its fastest. */
export function keyValueCache(capacity: number): KeyValueCache {
  const cache = new LRUCache<number, City>({ max: capacity });
  return { get: (key) => cache.get(key), put: (city) => cache.set(city.cityId, city) };
}
