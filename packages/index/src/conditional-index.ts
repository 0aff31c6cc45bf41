import { checkCondition, type Comparator, type Condition, type ExtractorLike } from '@trl/extractors';
import type { IndexOptions } from './index-options.js';
import { SlotIndex } from './indexes/slot-index.js';
import { SimpleMapIndex } from './simple-map-index.js';

/** An index of only the entries that pass a filter. It serves the queries that imply that filter. */
export class ConditionalIndex<K = unknown, V = unknown> extends SimpleMapIndex<K, V> {
  /** What an entry must pass. */
  readonly filter: Condition<V>;

  constructor(filter: Condition<V>, extractor: ExtractorLike<V>, ordered?: boolean, comparator?: Comparator | null);
  /** @internal */
  constructor(
    filter: Condition<V>,
    extractor: ExtractorLike<V>,
    options: boolean | IndexOptions,
    comparator?: Comparator | null,
  );
  constructor(
    filter: Condition<V>,
    extractor: ExtractorLike<V>,
    options: boolean | IndexOptions = false,
    comparator?: Comparator | null,
  ) {
    checkCondition(filter);
    super(extractor, options, comparator);
    this.filter = filter;
    this.data = new SlotIndex({ ...this.data.definition, condition: filter }, this.data.table);
  }
}
