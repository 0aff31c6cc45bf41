export type { IndexAdvice } from './advice/advisor.js';
export type {
  Aggregated,
  Averaged,
  CacheEntry,
  Combined,
  Extracted,
  ExtractedElement,
} from './aggregation/aggregated.js';
export type { Aggregator } from './aggregation/aggregator.js';
export { Aggregators } from './aggregation/aggregators.js';
export { Cache } from './cache.js';
export type { Disposes, DisposesAsync } from './disposal.js';
export type { LoadOptions } from './loading/loads.js';
export type { Mirror, MirrorOptions, MirrorStatus } from './loading/mirror/refresher.js';
export type { LoadContext } from './loading/timeout.js';
export { mirror } from './mirror.js';
export type { CacheEvent, CacheListener, ListenerOptions } from './watching/listeners.js';
export type { ReplaceCounts } from './writing/difference.js';
export type { Recipe } from './writing/recipes.js';
export { UniqueViolationError } from './writing/uniqueness.js';
export type { View } from './watching/view.js';
export type { CacheOptions, PutOptions, ReplaceOptions } from './options.js';
export type { AsyncQueryOptions } from './reading/async-queries.js';
export type { CursorPage, PageOptions } from './reading/cursor-pages.js';
export type { SnapshotSource } from './snapshots/chunks.js';
export type { SnapshotOptions } from './snapshots/format.js';
export type { MeterLike } from './metrics/meter.js';
export { reportMetrics, type MetricsOptions } from './metrics/report-metrics.js';
export type { CacheStats, IndexStats } from './stats.js';

/** @internal */
export { applyRecipe, type AnyRecipe } from './writing/recipes.js';
/** @internal */
export { checkFunction, ttlOf } from './options.js';
/** @internal */
export { readPairs } from './writing/pairs.js';
/** @internal */
export { snapshotVersionOf } from './snapshots/format.js';
/** @internal */
export { ASYNC_DISPOSE } from './disposal.js';
/** @internal */
export { Reload } from './loading/mirror/reload.js';
/** @internal */
export { MirrorTarget } from './loading/mirror/target.js';
/** @internal */
export { checkMillis } from './options.js';
/** @internal */
export { reportTo } from './store/event-queue.js';
/** @internal */
export type { StoredEntry } from './lifetime/lifetime.js';
/** @internal */
export { transactionOver } from './writing/transactions.js';
/** @internal */
export { writerOf } from './writing/writer-of.js';
/** @internal */
export type { Writer } from './writing/writer.js';
/** @internal */
export { ownKey } from '@trl/extractors';
/** @internal */
export { checkAggregator } from './aggregation/aggregator.js';
