// The index contract of the built-in filters, for a user's filter that hands work to one, or for a direct call.
import { Candidates, IndexRegistry, type IndexMap, type KeySet, type ReadonlyKeySet } from '@trl/index';
import type { Node } from '../nodes/node.js';
import { QueryContext } from './context.js';
import { NO_INDEX, estimate } from './estimate.js';
import { narrow } from './narrow.js';
import { simplify } from './simplify.js';

/** `calculateEffectiveness`, for any `indexes` and `keys`. */
export function estimateWith(node: Node, indexes: IndexMap, keys: ReadonlyKeySet): number {
  const context = contextOf(indexes);
  return context ? estimate(simplify(node), context, keys) : NO_INDEX;
}

/** `applyIndex`, for any `indexes` and `keys`. */
export function narrowWith(node: Node, indexes: IndexMap, keys: KeySet): Node | null {
  const context = contextOf(indexes);
  if (!context) return node;
  if (keys instanceof Candidates && keys.table === context.table) return narrow(simplify(node), context, keys);
  const candidates = new Candidates(context.table, context.table.slotsOf(keys));
  const rest = narrow(simplify(node), context, candidates);
  keys.retainAll(candidates);
  return rest;
}

function contextOf(indexes: IndexMap): QueryContext | undefined {
  if (indexes instanceof QueryContext) return indexes;
  if (!(indexes instanceof IndexRegistry)) return undefined;
  // Outside a query, nothing would make up for the entries that a partial index leaves out.
  const complete = indexes.full.filter((index) => !index.partial);
  return new QueryContext(indexes.table, complete);
}
