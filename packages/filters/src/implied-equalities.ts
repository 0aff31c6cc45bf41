import type { Condition, ValueExtractor } from '@trl/extractors';
import { NodeFilter, nodeOf } from './filters/node-filter.js';
import { listedValues } from './matchers/equal.js';
import { partsOf, type Node } from './nodes/node.js';

/** @internal Says that what `extractor` reads equals one of `values`. */
export interface Equality {
  readonly extractor: ValueExtractor;
  readonly values: readonly unknown[];
}

/** @internal Equalities that hold for every entry that `filter` passes, in written order. Some may go unnoticed. */
export function impliedEqualities(filter: Condition<never>): Equality[] {
  // A user's subclass may pass entries that its node does not.
  return filter.evaluateEntry === NodeFilter.prototype.evaluateEntry ? equalitiesOf(nodeOf(filter)) : [];
}

function equalitiesOf(node: Node): Equality[] {
  if (node.kind === 'all') return partsOf(node).flatMap(equalitiesOf);
  if (node.kind === 'any') return commonTo(partsOf(node).map(equalitiesOf));
  if (node.kind !== 'value') return [];
  const values = listedValues(node.matcher);
  return values ? [{ extractor: node.extractor, values }] : [];
}

/** An `or` fixes only what each of its branches does, and to any of their values. */
function commonTo(branches: readonly Equality[][]): Equality[] {
  return (branches[0] ?? []).flatMap(({ extractor }) => {
    const lists = branches.map((branch) => branch.find((equality) => equality.extractor.equals(extractor))?.values);
    return lists.every((values) => values !== undefined) ? [{ extractor, values: lists.flat() }] : [];
  });
}
