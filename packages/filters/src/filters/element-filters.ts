import {
  toExtractor,
  type Condition,
  type ExtractorLike,
  type NeedInElements,
  type ValueExtractor,
} from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { elementsNode, type ElementsNode } from '../nodes/node.js';
import type { Priority } from '../priority.js';
import { BaseFilter } from './base-filter.js';
import { partNodeOf, priorityOf } from './node-filter.js';

/** A filter that tests the elements of an array or Set, and fails on anything else. */
export abstract class ElementsFilter<in V, out N> extends BaseFilter<V, N> {
  /** What an element is tested with. It sees the element as a value whose key is null. */
  readonly filter: Condition<never>;

  /** @internal */
  constructor(quantifier: ElementsNode['quantifier'], extractor: ExtractorLike<V>, filter: Condition<never>) {
    super(elementsNode(quantifier, toExtractor(extractor), partNodeOf(filter)));
    this.filter = filter;
  }

  /** What reads the array or Set. */
  get extractor(): ValueExtractor<V> {
    return (this.node as ElementsNode).extractor;
  }

  /** @internal */
  override get priority(): Priority | undefined {
    return priorityOf(this.filter);
  }
}

/** Passes an array or Set with at least one element that passes `filter`. */
export class SomeFilter<V = unknown, P extends string = never, N = never, E = unknown> extends ElementsFilter<
  V,
  NeedInElements<P, E, N>
> {
  constructor(extractor: ExtractorLike<V, P>, filter: FilterOf<E, N>) {
    super('some', extractor, filter);
  }
}

/** Passes an array or Set whose elements all pass `filter`, as those of an empty one do. */
export class EveryFilter<V = unknown, P extends string = never, N = never, E = unknown> extends ElementsFilter<
  V,
  NeedInElements<P, E, N>
> {
  constructor(extractor: ExtractorLike<V, P>, filter: FilterOf<E, N>) {
    super('every', extractor, filter);
  }
}
