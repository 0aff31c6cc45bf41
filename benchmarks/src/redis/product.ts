// The benchmark measures the bundle that users install, not the source. Its servers are the tests' own.
/* eslint-disable import-x/no-relative-packages */
export { Aggregators, Extractors, Filters, serialize } from '../../../dist/index.js';
export { SharedCache } from '../../../dist/redis.js';
export { startRedis, type RedisServer } from '../../../packages/redis/test/servers.js';
