import {
  ConditionalExtractor,
  type Comparator,
  type Entry,
  type ExtractorLike,
  type ValueExtractor,
} from '@trl/extractors';
import { Column } from './columns/column.js';
import { TupleColumn } from './columns/tuple-column.js';
import { ConditionalIndex } from './conditional-index.js';
import { indexedExtractor, type IndexOptions } from './index-options.js';
import type { IndexMap, MapIndex } from './map-index.js';
import { SimpleMapIndex } from './simple-map-index.js';
import type { SlotTable } from './slots/slot-table.js';

type Source = ExtractorLike | readonly ExtractorLike[];

/** The indexes on one table. A cache has few, so they are searched in turn. */
export class IndexRegistry implements IndexMap {
  readonly table: SlotTable;
  /** Every index. */
  all: readonly SimpleMapIndex[] = [];
  /** The indexes with no condition. */
  full: readonly SimpleMapIndex[] = [];
  hasCompound = false;

  constructor(table: SlotTable) {
    this.table = table;
  }

  get size(): number {
    return this.all.length;
  }

  get(source: Source): SimpleMapIndex | undefined {
    const extractor = indexedExtractor(source);
    if (!(extractor instanceof ConditionalExtractor)) return findIndex(this.full, extractor);
    return this.all.find((index) => index.covers(extractor.extractor as ValueExtractor, extractor.filter));
  }

  /** A column that has what `extractor` reads from every entry: an index's own, or a part of a compound one. */
  columnOf(extractor: ValueExtractor): Column | undefined {
    const own = findIndex(this.full, extractor)?.data;
    if (own?.column instanceof Column && own.excluded.size === 0) return own.column;
    for (const { data, parts } of this.full) {
      if (!(data.column instanceof TupleColumn) || data.excluded.size > 0) continue;
      const position = parts.findIndex((part) => part.equals(extractor));
      if (position >= 0) return data.column.parts[position];
    }
    return undefined;
  }

  has(source: Source): boolean {
    return this.get(source) !== undefined;
  }

  [Symbol.iterator](): Iterator<MapIndex> {
    return this.all.values();
  }

  add(source: Source, options: boolean | IndexOptions = false, comparator?: Comparator | null): void {
    const extractor = indexedExtractor(source);
    const index =
      extractor instanceof ConditionalExtractor
        ? new ConditionalIndex(extractor.filter, extractor.extractor, options, comparator)
        : new SimpleMapIndex(extractor, options, comparator);
    const existing = this.get(extractor);
    if (existing?.equals(index)) return;
    if (existing) {
      throw new Error(
        `There is already an index on ${index.name} with another ordering or other options. Remove it first, with removeIndex.`,
      );
    }
    if (this.all.length === 0) this.table.pack();
    index.attach(this.table);
    this.#replaceAll([...this.all, index]);
  }

  remove(source: Source): boolean {
    const index = this.get(source);
    index?.detach();
    this.#replaceAll(this.all.filter((other) => other !== index));
    return index !== undefined;
  }

  /** Makes `indexes`, which `all` once was, the indexes again. */
  reinstate(indexes: readonly SimpleMapIndex[]): void {
    for (const index of this.all) if (!indexes.includes(index)) index.detach();
    for (const index of indexes) if (!this.all.includes(index)) index.attach(this.table);
    this.#replaceAll(indexes);
  }

  /** Follows a write to `slot`; `after` is undefined for a removal. */
  follow(slot: number, before: Entry | undefined, after: Entry | undefined): void {
    const { all } = this;
    for (let i = 0; i < all.length; i++) {
      if (after) all[i].data.set(slot, after);
      else all[i].data.delete(slot, before!.key);
    }
  }

  /** Runs `writes` with no index, then builds each in bulk: quicker than following writes to most of the table. */
  rebuildAfter(writes: () => void): void {
    const indexes = this.all;
    this.#replaceAll([]);
    try {
      writes();
    } finally {
      for (const index of indexes) index.attach(this.table);
      this.#replaceAll(indexes);
    }
  }

  #replaceAll(indexes: readonly SimpleMapIndex[]): void {
    this.all = indexes;
    this.hasCompound = indexes.some((index) => index.isCompound);
    this.full = indexes.filter((index) => !(index instanceof ConditionalIndex));
  }
}

/** The first of `indexes` that is on `extractor`. */
export function findIndex(
  indexes: readonly SimpleMapIndex[],
  extractor: ValueExtractor<never>,
): SimpleMapIndex | undefined {
  for (let i = 0; i < indexes.length; i++) if (indexes[i].extractor === extractor) return indexes[i];
  for (let i = 0; i < indexes.length; i++) if (indexes[i].extractor.equals(extractor)) return indexes[i];
  return undefined;
}
