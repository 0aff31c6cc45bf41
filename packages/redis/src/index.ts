export { RedisTimeoutError } from './errors.js';
export type { RedisClientLike, SharedCacheOptions } from './options.js';
export { SharedCache, type SharedCacheStatus } from './shared-cache.js';
