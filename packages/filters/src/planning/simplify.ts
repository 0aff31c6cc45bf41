import { OneOfMatcher, listedValues } from '../matchers/equal.js';
import { RangeMatcher } from '../matchers/range.js';
import { withoutDuplicates } from '../nodes/equality.js';
import {
  ALWAYS,
  NEVER,
  elementsNode,
  listNode,
  notNode,
  partsOf,
  valueNode,
  type ListNode,
  type Node,
  type ValueNode,
} from '../nodes/node.js';

/** A list of so many parts is simplified only once, or doing that again would be most of the cost of each page. */
const LONG_LIST = 100;
const simplifiedLists = new WeakMap<ListNode, Node>();

/**
 * An equivalent node that is cheaper to run. A part only ever moves forward to join an earlier one on the same
 * extractor, which has been read by then, so a guard on the left still guards.
 */
export function simplify(node: Node): Node {
  switch (node.kind) {
    case 'all':
    case 'any':
      return partsOf(node).length < LONG_LIST ? simplifyList(node) : simplifyLongList(node);
    case 'xor':
      return listNode('xor', partsOf(node).map(simplify), node.isFixed);
    case 'not': {
      const part = simplify(node.part);
      if (part.kind === 'constant') return part.value ? NEVER : ALWAYS;
      return part.kind === 'not' ? part.part : notNode(part);
    }
    case 'elements':
      return elementsNode(node.quantifier, node.extractor, simplify(node.part));
    default:
      return node;
  }
}

function simplifyLongList(node: ListNode): Node {
  if (!simplifiedLists.has(node)) simplifiedLists.set(node, simplifyList(node));
  return simplifiedLists.get(node)!;
}

function simplifyList(node: ListNode): Node {
  const { kind, isFixed } = node;
  const [neutral, decisive] = kind === 'all' ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  let parts = partsOf(listNode(kind, partsOf(node).map(simplify), isFixed));
  if (!isFixed) {
    parts = kind === 'all' ? merge(parts, isRange, mergeRanges) : merge(parts, isListOfValues, mergeValues);
    if (parts.includes(decisive)) return decisive;
    parts = withoutDuplicates(parts.filter((part) => part !== neutral));
  }
  return parts.length > 1 ? listNode(kind, parts, isFixed) : (parts[0] ?? neutral);
}

/** Replaces the mergeable parts on each extractor by one, at the place of the first. */
function merge(
  parts: readonly Node[],
  isMergeable: (part: ValueNode) => boolean,
  combine: (group: ValueNode[]) => Node,
): readonly Node[] {
  const mergeable = parts.filter(
    (part): part is ValueNode =>
      part.kind === 'value' && isMergeable(part) && part.extractor.callArguments.length === 0,
  );
  if (mergeable.length < 2) return parts;
  const groups = new Map<string, ValueNode[]>();
  for (const part of mergeable) {
    if (!groups.get(part.extractor.signature)?.push(part)) groups.set(part.extractor.signature, [part]);
  }
  const members = new Set<Node>(mergeable);
  return parts.flatMap((part) => {
    if (part.kind !== 'value' || !members.has(part)) return part;
    const group = groups.get(part.extractor.signature);
    groups.delete(part.extractor.signature);
    return !group ? [] : group.length === 1 ? part : combine(group);
  });
}

function isRange(part: ValueNode): boolean {
  return part.matcher instanceof RangeMatcher;
}

function mergeRanges(group: ValueNode[]): Node {
  let common = group[0].matcher as RangeMatcher | undefined;
  for (const { matcher } of group.slice(1)) common = common?.intersect(matcher as RangeMatcher);
  return common ? valueNode(group[0].extractor, common) : NEVER;
}

function isListOfValues(part: ValueNode): boolean {
  return listedValues(part.matcher) !== undefined;
}

function mergeValues(group: ValueNode[]): Node {
  return valueNode(group[0].extractor, new OneOfMatcher(group.flatMap((part) => listedValues(part.matcher)!)));
}
