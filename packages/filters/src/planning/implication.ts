import { listedValues } from '../matchers/equal.js';
import { RangeMatcher } from '../matchers/range.js';
import { nodesEqual } from '../nodes/equality.js';
import { partsOf, type Node, type ValueNode } from '../nodes/node.js';

/** Whether every entry that passes `query` is sure to pass `condition`. False when that cannot be shown. */
export function implies(query: Node, condition: Node): boolean {
  if (nodesEqual(query, condition) || (condition.kind === 'constant' && condition.value)) return true;
  if (condition.kind === 'all') return partsOf(condition).every((part) => implies(query, part));
  if (query.kind === 'any') return partsOf(query).every((part) => implies(part, condition));
  if (query.kind === 'all' && partsOf(query).some((part) => implies(part, condition))) return true;
  if (condition.kind === 'any') return partsOf(condition).some((part) => implies(query, part));
  return query.kind === 'value' && valueImplies(query, condition);
}

function valueImplies(query: ValueNode, condition: Node): boolean {
  const isNegated = condition.kind === 'not';
  const target = isNegated ? condition.part : condition;
  if (target.kind !== 'value' || !query.extractor.equals(target.extractor)) return false;
  const [asked, required] = [query.matcher, target.matcher];
  const askedValues = listedValues(asked);
  if (askedValues) return askedValues.every((value) => required.passes(value) !== isNegated);
  if (isNegated) return listedValues(required)?.every((value) => !asked.passes(value)) ?? false;
  return asked instanceof RangeMatcher && required instanceof RangeMatcher && required.range.encloses(asked.range);
}
