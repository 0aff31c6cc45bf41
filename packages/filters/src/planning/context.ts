import { type ExtractorLike, type ValueExtractor } from '@trl/extractors';
import {
  findIndex,
  indexedExtractor,
  type IndexMap,
  type MapIndex,
  type SimpleMapIndex,
  type SlotTable,
} from '@trl/index';
import type { Deadline } from './deadline.js';
import type { Tracer } from './plan.js';

/** What the steps of one query share. Users' filters see it as the map of the indexes that the query may use. */
export class QueryContext implements IndexMap {
  readonly table: SlotTable;
  readonly deadline: Deadline | undefined;
  readonly tracer: Tracer | undefined;
  /** The indexes handed out that leave some entries out, which the query must make up for. */
  partialIndexes: Set<SimpleMapIndex> | undefined;
  /** Whether a user's filter has given an estimate, and so expects to be applied. */
  hasCustomEstimate = false;
  /** Those to use come from `indexOn`. */
  readonly usable: readonly SimpleMapIndex[];

  constructor(table: SlotTable, usable: readonly SimpleMapIndex[], deadline?: Deadline, tracer?: Tracer) {
    this.table = table;
    this.usable = usable;
    this.deadline = deadline;
    this.tracer = tracer;
    this.partialIndexes = undefined;
  }

  get size(): number {
    return this.usable.length;
  }

  indexOn(extractor: ValueExtractor): SimpleMapIndex | undefined {
    const index = findIndex(this.usable, extractor);
    return index && this.#handOut(index);
  }

  get(extractor: ExtractorLike | readonly ExtractorLike[]): MapIndex | undefined {
    return this.indexOn(indexedExtractor(extractor));
  }

  has(extractor: ExtractorLike | readonly ExtractorLike[]): boolean {
    return this.get(extractor) !== undefined;
  }

  *[Symbol.iterator](): Iterator<MapIndex> {
    for (const index of this.usable) yield this.#handOut(index);
  }

  #handOut(index: SimpleMapIndex): SimpleMapIndex {
    if (index.partial) (this.partialIndexes ??= new Set()).add(index);
    return index;
  }
}
