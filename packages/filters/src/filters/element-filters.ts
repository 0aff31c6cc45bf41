import {
  toExtractor,
  type Condition,
  type ExtractorLike,
  type Need,
  type PathUse,
  type ValueExtractor,
} from '@trl/extractors';
import type { FilterOf } from '../filter.js';
import { elementsNode, type ElementsNode } from '../nodes/node.js';
import type { Priority } from '../priority.js';
import { BaseFilter } from './base-filter.js';
import { partNodeOf, priorityOf } from './node-filter.js';

/** The needs `N` of an element, as needs of the value whose path `P` holds the elements. */
type NeedInElements<P extends string, N> =
  | Need<P>
  | (N extends PathUse<infer Q extends string, infer O, infer B, infer E> ? Need<`${P}.0.${Q}`, O, B, E> : never);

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
export class SomeFilter<V = unknown, P extends string = never, N = never> extends ElementsFilter<
  V,
  NeedInElements<P, N>
> {
  constructor(extractor: ExtractorLike<V, P>, filter: FilterOf<never, N>) {
    super('some', extractor, filter);
  }
}

/** Passes an array or Set whose elements all pass `filter`, as those of an empty one do. */
export class EveryFilter<V = unknown, P extends string = never, N = never> extends ElementsFilter<
  V,
  NeedInElements<P, N>
> {
  constructor(extractor: ExtractorLike<V, P>, filter: FilterOf<never, N>) {
    super('every', extractor, filter);
  }
}
