import * as redis6 from 'redis';
import * as redis5 from 'redis-5';
import { Aggregators } from 'trl-cache';
import { SharedCache } from 'trl-cache/redis';

const rootNodes = [{ url: 'redis://127.0.0.1:7000' }];
await SharedCache.connect({ name: 'c', client: redis5.createClient() });
await SharedCache.connect({ name: 'c', client: redis5.createCluster({ rootNodes }) });
await SharedCache.connect({ name: 'c', client: redis6.createClient() });
await SharedCache.connect({ name: 'c', client: redis6.createCluster({ rootNodes }) });
await SharedCache.connect({ name: 'c', client: redis6.createSentinel({ name: 'main', sentinelRootNodes: [] }) });

declare const orders: SharedCache<{ tenant: string }, { total: number }>;
const key = { tenant: 'acme' };
(await orders.aggregate(null, Aggregators.sum('total'))) satisfies number | null;
(await orders.aggregate(null, Aggregators.top(3, 'total')))[0].key.tenant satisfies string;
(await orders.getOrLoad(key, () => ({ total: 1 }))).total satisfies number;
// @ts-expect-error A loader that may find nothing gives a value that may be undefined.
(await orders.getOrLoad(key, () => (key.tenant ? { total: 1 } : undefined))).total satisfies number;
// @ts-expect-error There is no such path.
await orders.aggregate(null, Aggregators.sum('totl'));
