// The public API of the Redis package. This file holds no logic.

export {
  RedisTimeoutError,
  SharedCache,
  type RedisClientLike,
  type SharedCacheOptions,
  type SharedCacheStatus,
} from '@trl/redis';
