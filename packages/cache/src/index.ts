export type { Aggregated, CacheEntry, Combined, Extracted, ExtractedElement } from './aggregation/aggregated.js';
export type { Aggregator } from './aggregation/aggregator.js';
export { Aggregators } from './aggregation/aggregators.js';
export { Cache } from './cache.js';
export type { CacheEvent, CacheListener, ListenerOptions } from './watching/listeners.js';
export type { Recipe } from './writing/updates.js';
export type { View } from './watching/view.js';
export type { CacheOptions, PutOptions } from './options.js';
export type { AsyncQueryOptions } from './reading/async-queries.js';
export type { CursorPage, PageOptions } from './reading/cursor-pages.js';
export type { SnapshotSource } from './snapshots/chunks.js';
export type { SnapshotOptions } from './snapshots/format.js';
export type { CacheStats, IndexStats } from './stats.js';

/** @internal */
export { applyRecipe, type AnyRecipe } from './writing/updates.js';
/** @internal */
export { ttlOf } from './options.js';
/** @internal */
export { snapshotVersionOf } from './snapshots/format.js';
/** @internal */
export type { StoredEntry, Writer } from './writing/writer.js';
/** @internal */
export { ownKey } from '@trl/extractors';
