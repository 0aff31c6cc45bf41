import { describeValue, remember } from '@trl/extractors';

/** @internal The operands, with those that are plain data copied, so that changing them later does not change the filter. */
export function ownOperands<T>(values: Iterable<T>): readonly T[] {
  if (typeof values === 'object' && values !== null && Symbol.iterator in values) {
    return Object.freeze(Array.from(values, remember));
  }
  throw new TypeError(`Expected an array or another iterable of values, but got ${describeValue(values)}.`);
}
