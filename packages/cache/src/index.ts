export type { Aggregated, Aggregator, CacheEntry, Extracted } from './aggregation/aggregator.js';
export { Aggregators } from './aggregation/aggregators.js';
export { Cache } from './cache.js';
export type { CacheEvent, CacheListener, ListenerOptions } from './live/listeners.js';
export type { Recipe } from './live/updates.js';
export type { View } from './live/view.js';
export type { CacheOptions, PutOptions } from './options.js';
export type { AsyncQueryOptions } from './queries/async-queries.js';
export type { CursorPage, PageOptions } from './queries/cursor-pages.js';
export type { SnapshotSource } from './snapshots/chunks.js';
export type { SnapshotOptions } from './snapshots/format.js';
export type { CacheStats, IndexStats } from './stats.js';

/** @internal */
export { applyRecipe, type AnyRecipe } from './live/updates.js';
/** @internal */
export { ttlOf } from './options.js';
/** @internal */
export { snapshotVersionOf } from './snapshots/format.js';
/** @internal */
export type { StoredEntry, Writer } from './store/writer.js';
/** @internal */
export { ownKey } from '@trl/extractors';
