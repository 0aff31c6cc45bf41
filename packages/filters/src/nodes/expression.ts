import { describeCondition } from '@trl/extractors';
import { EqualMatcher } from '../matchers/equal.js';
import { literal } from '../matchers/literal.js';
import { partsOf, type Node } from './node.js';

const OPERATORS = { all: ' and ', any: ' or ', xor: ' xor ' };

/** The node as a CohQL condition. What CohQL cannot say stands in angle brackets. */
export function toExpression(node: Node): string {
  switch (node.kind) {
    case 'value':
      return node.matcher.describe(node.extractor.toString());
    case 'elements':
      return `${node.quantifier}(${node.extractor.toString()}, ${toExpression(node.part)})`;
    case 'all':
    case 'any':
    case 'xor':
      return partsOf(node).map(asOperand).join(OPERATORS[node.kind]) || String(node.kind === 'all');
    case 'not':
      return negation(node.part);
    case 'constant':
      return String(node.value);
    case 'predicate':
      return node.predicate.name ? `<predicate ${node.predicate.name}>` : '<predicate>';
    case 'custom':
      return describeCondition(node.filter);
  }
}

function negation(part: Node): string {
  if (part.kind !== 'value' || !(part.matcher instanceof EqualMatcher)) return `not (${toExpression(part)})`;
  const { value } = part.matcher;
  return `${part.extractor.toString()} ${value == null ? 'is not null' : `<> ${literal(value)}`}`;
}

function asOperand(part: Node): string {
  const isCompound = part.kind === 'custom' ? part.filter.toExpression !== undefined : 'written' in part;
  return isCompound ? `(${toExpression(part)})` : toExpression(part);
}
