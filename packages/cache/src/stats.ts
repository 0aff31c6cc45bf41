import { printable } from '@trl/extractors';
import type { Lifetime } from './lifetime/lifetime.js';
import type { Reader } from './reading/reader.js';
import type { Store } from './store/store.js';

/** What a cache holds, and what it has done since it was made. */
export interface CacheStats {
  readonly size: number;
  /** The sum of what `weigh` gave for the entries, in a cache that has it. */
  readonly weight?: number;
  /** Reads by key that found a value. */
  readonly hits: number;
  /** Reads by key that found none. */
  readonly misses: number;
  readonly expiries: number;
  readonly evictions: number;
  readonly queries: number;
  /** Queries that checked every entry, because no index helped them. */
  readonly scans: number;
  /** The filter of the latest of those, which shows the index that is missing. */
  readonly lastScan: string | null;
  readonly indexes: readonly IndexStats[];
}

/** The size of one index. */
export interface IndexStats {
  /** The extractor, and the condition if there is one. */
  readonly name: string;
  readonly ordered: boolean;
  /** Whether some entries are left out. */
  readonly partial: boolean;
  /** How many distinct values and elements it has. */
  readonly size: number;
  /** Estimated bytes. */
  readonly units: number;
}

/** @internal Gathers the figures that the parts of a cache keep. */
export function collectStats(lifetime: Lifetime, reader: Reader, hits: number, misses: number): CacheStats {
  reader.store.settle();
  const { table, indexes } = reader.store;
  return {
    size: table.size,
    ...(lifetime.bound?.isWeighed && { weight: lifetime.bound.weight }),
    hits,
    misses,
    expiries: lifetime.expiries,
    evictions: lifetime.evictions,
    queries: reader.queries,
    scans: reader.scans,
    lastScan: reader.lastScan ? printable(reader.lastScan) : null,
    indexes: indexes.all.map(({ name, ordered, partial, units, data }) => {
      return { name, ordered, partial, size: data.inverse.distinctCount + data.irregular.distinctCount, units };
    }),
  };
}

/** @internal The size and the indexes, on one line. */
export function describeCache(store: Store): string {
  store.settle();
  const indexes = store.indexes.all.map((index) => {
    const traits = (['ordered', 'text', 'unique'] as const).filter((trait) => index[trait]);
    return traits.length > 0 ? `${index.name} (${traits.join(', ')})` : index.name;
  });
  return `Cache { size: ${store.table.size}, indexes: [${indexes.join(', ')}] }`;
}
