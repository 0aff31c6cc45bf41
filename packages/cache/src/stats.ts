import { printable } from '@trl/extractors';
import type { Reader } from './reading/reader.js';
import type { Writer } from './writing/writer.js';

/** What a cache holds, and what it has done since it was made. */
export interface CacheStats {
  readonly size: number;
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
export function collectStats(writer: Writer, reader: Reader, hits: number, misses: number): CacheStats {
  writer.settle();
  const { table, indexes } = writer.store;
  return {
    size: table.size,
    hits,
    misses,
    expiries: writer.expiry?.expiries ?? 0,
    evictions: writer.recency?.evictions ?? 0,
    queries: reader.queries,
    scans: reader.scans,
    lastScan: reader.lastScan ? printable(reader.lastScan) : null,
    indexes: indexes.all.map(({ name, ordered, partial, units, data }) => {
      return { name, ordered, partial, size: data.inverse.distinctCount + data.irregular.distinctCount, units };
    }),
  };
}
