import { Candidates, difference, inMemoryOrder, union, type SlotIndex, type Slots } from '@trl/index';
import type { Matcher } from '../matchers/matcher.js';
import { probe } from '../matchers/probe.js';
import { listNode, partsOf, type ListNode, type Node, type NotNode, type ValueNode } from '../nodes/node.js';
import type { QueryContext } from './context.js';
import type { Deadline } from './deadline.js';
import { deriveFromElements } from './elements.js';
import { estimate, listedKeys, rank } from './estimate.js';
import { stepOf } from './explain.js';

/**
 * After so many branches of an `any`, what they found is united and kept from the rest, as a scan stops at the first
 * branch that passes. Thousands of overlapping branches would otherwise each hold most of the cache.
 */
const MOST_BRANCHES_HELD = 32;

/** Applies the indexes that help `node` to `keys`. Returns what is left to check, in its written order, or null. */
export function narrow(node: Node, context: QueryContext, keys: Candidates): Node | null {
  const { tracer } = context;
  const step = tracer && stepOf(node, context, keys);
  if (!step) return narrowUntraced(node, context, keys);
  return tracer.record(
    step,
    keys.size,
    () => narrowUntraced(node, context, keys),
    () => keys.size,
  );
}

function narrowUntraced(node: Node, context: QueryContext, keys: Candidates): Node | null {
  context.deadline?.tick();
  switch (node.kind) {
    case 'value':
      return narrowByValue(node, context, keys);
    case 'all':
      return narrowByAll(node, context, keys);
    case 'any':
    case 'xor':
      return estimate(node, context, keys) < 0 ? node : narrowByBranches(node, context, keys);
    case 'not':
      return narrowByNot(node, context, keys);
    case 'constant':
      if (!node.value) keys.clear();
      return null;
    case 'elements': {
      const derived = deriveFromElements(node, context, keys.size);
      return derived && !narrow(derived.condition, context, keys) && derived.isExact ? null : node;
    }
    case 'predicate':
      return node;
    case 'custom':
      return estimate(node, context, keys) < 0 ? node : node.narrow(context, keys);
  }
}

function narrowByValue(node: ValueNode, context: QueryContext, keys: Candidates): Node | null {
  const { matcher } = node;
  const index = context.indexOn(node.extractor)?.data;
  if (!index) {
    const listed = listedKeys(node);
    if (!listed) return node;
    keys.retainSlots(listed.flatMap((key) => context.table.slotOf(key) ?? []));
  } else if (keys.isEverything) {
    keys.retainSlots(matcher.lookUp(index, context.deadline?.tick));
  } else {
    narrowFurther(matcher, index, keys, context.deadline);
  }
  return null;
}

/** Narrows keys that another condition has narrowed already, in whichever way costs least. */
function narrowFurther(matcher: Matcher, index: SlotIndex, keys: Candidates, deadline: Deadline | undefined): void {
  // Bands know nothing of irregular values, which a range of arrays could match.
  if (matcher.range && index.bands && index.irregular.slots.size === 0) keys.retainNear(matcher.range, index.bands);
  const { bound } = keys;
  if (matcher.cost(index, bound) < bound) keys.retainSlots(matcher.lookUp(index, deadline?.tick));
  else keys.slots = probe(index, matcher, inMemoryOrder(keys.slots), deadline?.tick);
}

function narrowByAll(node: ListNode, context: QueryContext, keys: Candidates): Node | null {
  const byPosition: (Node | null)[] = partsOf(node).slice();
  for (const { part, position } of rank(node, context, keys)) byPosition[position] = narrow(part, context, keys);
  const rest = byPosition.filter((part) => part !== null);
  return rest.length > 1 ? listNode('all', rest, node.isFixed) : (rest[0] ?? null);
}

function narrowByBranches(node: ListNode, context: QueryContext, keys: Candidates): Node | null {
  const unfound = startOfBranches(node, context, keys).fork();
  let isExact = true;
  let found: Slots[] = [];
  for (const part of partsOf(node)) {
    const branch = unfound.fork();
    if (narrow(part, context, branch)) isExact = false;
    if (found.push(branch.slots) < MOST_BRANCHES_HELD || node.kind === 'xor') continue;
    found = [union(found)];
    unfound.removeSlots(found[0]);
  }
  const eitherButNotBoth = (a: Slots, b: Slots): Slots => {
    context.deadline?.check();
    return union([difference(a, b), difference(b, a)]);
  };
  keys.retainSlots(node.kind === 'xor' && isExact ? found.reduce(eitherButNotBoth) : union(found));
  return isExact ? null : node;
}

/** Branches that find little are looked up in the whole cache and intersected once, and not each with `keys`. */
function startOfBranches(node: ListNode, context: QueryContext, keys: Candidates): Candidates {
  if (keys.isEverything) return keys;
  const everything = new Candidates(keys.table);
  const limit = Math.min(everything.size, keys.size * partsOf(node).length);
  const count = estimate(node, context, everything, limit);
  return count >= 0 && count < limit ? everything : keys;
}

function narrowByNot(node: NotNode, context: QueryContext, keys: Candidates): Node | null {
  const unwanted = keys.fork();
  if (narrow(node.part, context, unwanted)) return node;
  keys.removeSlots(unwanted.slots);
  return null;
}
