import { LRUCache } from 'lru-cache';
import type { City } from '../data/cities.js';
import type { Key, KeyValueCache } from './roles.js';

/** With `max` alone, lru-cache allocates its storage up front and is at its fastest. */
export function keyValueCache(capacity: number): KeyValueCache {
  const cache = new LRUCache<Key, City>({ max: capacity });
  return { get: (key) => cache.get(key), put: (key, city) => cache.set(key, city) };
}

export function boundedCache(max: number, ttl: number): KeyValueCache {
  const cache = new LRUCache<Key, City>({ max, ttl });
  return { get: (key) => cache.get(key), put: (key, city) => cache.set(key, city) };
}
