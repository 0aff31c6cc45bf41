import { checkCondition, type Comparator, type Condition, type ExtractorLike } from '@trl/extractors';
import { SlotIndex } from './indexes/slot-index.js';
import { SimpleMapIndex } from './simple-map-index.js';

/** An index of only the entries that pass a filter. It serves the queries that imply that filter. */
export class ConditionalIndex<K = unknown, V = unknown> extends SimpleMapIndex<K, V> {
  /** What an entry must pass. */
  readonly filter: Condition<V>;

  constructor(filter: Condition<V>, extractor: ExtractorLike<V>, ordered = false, comparator?: Comparator | null) {
    checkCondition(filter);
    super(extractor, ordered, comparator);
    this.filter = filter;
    this.data = new SlotIndex({ ...this.data.definition, condition: filter }, this.data.table);
  }
}
