import type { ReadonlyKeySet } from '@trl/index';
import { toExpression } from '../nodes/expression.js';
import { listNode, partsOf, type Node } from '../nodes/node.js';
import type { QueryContext } from './context.js';
import { deriveFromElements } from './elements.js';
import { estimate, rank } from './estimate.js';
import { planStep, type PlanStep } from './plan.js';

/** The step that applies indexes to `node`, without those below it. Undefined if there is nothing to apply. */
export function stepOf(node: Node, context: QueryContext, keys: ReadonlyKeySet): PlanStep | undefined {
  const count = estimate(node, context, keys);
  if (count < 0 || node.kind === 'constant' || node.kind === 'predicate' || node.kind === 'elements') return undefined;
  if (node.kind !== 'value') return planStep(node.kind, toExpression(node), null, count);
  const index = context.indexOn(node.extractor);
  return planStep(index ? 'index' : 'keys', toExpression(node), index?.name, count);
}

/** The steps that `node` would take, found without running any. */
export function explain(node: Node, context: QueryContext, keys: ReadonlyKeySet): PlanStep[] {
  const rest = unindexed(node, context, keys);
  return [...indexSteps(node, context, keys), ...(rest ? [planStep('scan', toExpression(rest))] : [])];
}

function indexSteps(node: Node, context: QueryContext, keys: ReadonlyKeySet): PlanStep[] {
  const derived = node.kind === 'elements' && deriveFromElements(node, context, keys.size);
  if (derived) return indexSteps(derived.condition, context, keys);
  const step = stepOf(node, context, keys);
  if (!step) return [];
  return [{ ...step, steps: appliedParts(node, context, keys).flatMap((part) => indexSteps(part, context, keys)) }];
}

function appliedParts(node: Node, context: QueryContext, keys: ReadonlyKeySet): readonly Node[] {
  if (node.kind === 'all') return rank(node, context, keys).map(({ part }) => part);
  return node.kind === 'not' ? [node.part] : 'written' in node ? partsOf(node) : [];
}

/** What the indexes would leave to check, if each user's filter that gives an estimate leaves nothing. */
function unindexed(node: Node, context: QueryContext, keys: ReadonlyKeySet): Node | null {
  if (estimate(node, context, keys) < 0) return node;
  if (node.kind === 'elements') return deriveFromElements(node, context, keys.size)?.isExact ? null : node;
  const applied = new Set(appliedParts(node, context, keys));
  if (node.kind !== 'all') return [...applied].some((part) => unindexed(part, context, keys)) ? node : null;
  const rest = partsOf(node).flatMap((part) => (applied.has(part) ? (unindexed(part, context, keys) ?? []) : part));
  return rest.length > 0 ? listNode('all', rest) : null;
}
