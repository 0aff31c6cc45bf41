import { describeValue } from '@trl/extractors';
import type { PredicateNode } from '../nodes/node.js';
import { BaseFilter } from './base-filter.js';

/** Passes what a function of the value and the key accepts. No index helps it. */
export class PredicateFilter<V = unknown, K = unknown> extends BaseFilter<V> {
  /** The function as given. */
  readonly predicate: (value: V, key: K) => boolean;

  constructor(predicate: (value: V, key: K) => boolean) {
    if (typeof predicate !== 'function')
      throw new TypeError(`Expected a function, but got ${describeValue(predicate)}.`);
    super({ kind: 'predicate', predicate: predicate as PredicateNode['predicate'] });
    this.predicate = predicate;
  }
}
