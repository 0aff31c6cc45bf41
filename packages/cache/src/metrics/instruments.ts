// Every metric. Dashboards are written against these names, so they are a promise.
import type { CacheStats, IndexStats } from '../stats.js';
import type { Attributes } from './meter.js';

/** A copy of data that is kept elsewhere: a mirror, a Postgres mirror or a `SharedCache`. */
export interface Freshness {
  readonly status: (typeof STATES)[number];
  /** When it was last known to be current, in milliseconds as `Date.now()` gives them. */
  readonly refreshedAt: number;
}

/** One metric, and how to read its points from a `Source`. */
export interface Instrument<Source> {
  readonly name: string;
  readonly kind: 'Counter' | 'UpDownCounter' | 'Gauge';
  readonly unit: string;
  readonly description: string;
  read(source: Source): Point[];
}

type Point = [value: number, attributes?: Attributes];

const STATES = ['live', 'stale', 'closed'] as const;

/** The metrics of a cache. */
export const CACHE_INSTRUMENTS: readonly Instrument<CacheStats>[] = [
  {
    name: 'trl.cache.entry.count',
    kind: 'UpDownCounter',
    unit: '{entry}',
    description: 'The entries that the cache holds.',
    read: ({ size }) => [[size]],
  },
  {
    name: 'trl.cache.hits',
    kind: 'Counter',
    unit: '{hit}',
    description: 'Reads by key that found a value.',
    read: ({ hits }) => [[hits]],
  },
  {
    name: 'trl.cache.misses',
    kind: 'Counter',
    unit: '{miss}',
    description: 'Reads by key that found none.',
    read: ({ misses }) => [[misses]],
  },
  {
    name: 'trl.cache.expiries',
    kind: 'Counter',
    unit: '{expiry}',
    description: 'Entries whose time ran out.',
    read: ({ expiries }) => [[expiries]],
  },
  {
    name: 'trl.cache.evictions',
    kind: 'Counter',
    unit: '{eviction}',
    description: 'Entries removed to stay within maxEntries.',
    read: ({ evictions }) => [[evictions]],
  },
  {
    name: 'trl.cache.queries',
    kind: 'Counter',
    unit: '{query}',
    description: 'Queries that were run.',
    read: ({ queries }) => [[queries]],
  },
  {
    name: 'trl.cache.scans',
    kind: 'Counter',
    unit: '{scan}',
    description: 'Queries that checked every entry, because no index helped them.',
    read: ({ scans }) => [[scans]],
  },
  {
    name: 'trl.cache.index.value.count',
    kind: 'UpDownCounter',
    unit: '{value}',
    description: 'The distinct values and elements in an index.',
    read: ({ indexes }) => byIndex(indexes, 'size'),
  },
  {
    name: 'trl.cache.index.memory.usage',
    kind: 'UpDownCounter',
    unit: 'By',
    description: 'The estimated memory of an index.',
    read: ({ indexes }) => byIndex(indexes, 'units'),
  },
];

/** The metrics of a copy. */
export const FRESHNESS_INSTRUMENTS: readonly Instrument<Freshness>[] = [
  {
    name: 'trl.cache.status',
    kind: 'UpDownCounter',
    unit: '1',
    description: '1 for the state that the copy is in, and 0 for the others.',
    read: ({ status }) => STATES.map((state) => [Number(state === status), { 'trl.cache.state': state }]),
  },
  {
    name: 'trl.cache.age',
    kind: 'Gauge',
    unit: 's',
    description: 'The time since the copy was last known to be current.',
    read: ({ refreshedAt }) => [[Math.max(0, Date.now() - refreshedAt) / 1000]],
  },
];

/** Indexes that differ only in their operands, or their kind, add up to one point. */
function byIndex(indexes: readonly IndexStats[], figure: 'size' | 'units'): Point[] {
  const totals = new Map<string, number>();
  for (const index of indexes) totals.set(labelOf(index), (totals.get(labelOf(index)) ?? 0) + index[figure]);
  return Array.from(totals, ([label, total]) => [total, { 'trl.cache.index.name': label }]);
}

/** An index's name without its condition and its methods' arguments, which may hold a user's data. */
function labelOf({ name }: IndexStats): string {
  return name.replace(/ where .*/s, ' where …').replace(/(<.*?\().*/s, '$1…)>');
}
