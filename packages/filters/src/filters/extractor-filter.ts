import { describeValue, remember, toExtractor, type ExtractorLike, type ValueExtractor } from '@trl/extractors';
import type { Matcher } from '../matchers/matcher.js';
import { notNode, valueNode, type ValueNode } from '../nodes/node.js';
import { BaseFilter } from './base-filter.js';

/** A filter that tests one extracted value. */
export abstract class ExtractorFilter<in V, out N> extends BaseFilter<V, N> {
  /** @internal */
  constructor(extractor: ExtractorLike<V>, matcher: Matcher, isNegated = false) {
    const node = valueNode(toExtractor(extractor), matcher);
    super(isNegated ? notNode(node) : node);
  }

  /** What reads the value to test. */
  get extractor(): ValueExtractor<V> {
    return this.valueNode.extractor;
  }

  /** @internal */
  protected get valueNode(): ValueNode {
    return (this.node.kind === 'not' ? this.node.part : this.node) as ValueNode;
  }
}

/** @internal The operands, with those that are plain data copied, so that changing them later does not change the filter. */
export function ownOperands<T>(values: Iterable<T>): readonly T[] {
  if (typeof values === 'object' && values !== null && Symbol.iterator in values) {
    return Object.freeze(Array.from(values, remember));
  }
  throw new TypeError(`Expected an array or another iterable of values, but got ${describeValue(values)}.`);
}
