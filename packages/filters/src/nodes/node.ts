// What a filter means, as a tree of small nodes. The filter classes build these; everything else works on them.
import type { Condition, ValueExtractor } from '@trl/extractors';
import type { IndexMap, KeySet, ReadonlyKeySet } from '@trl/index';
import type { Matcher } from '../matchers/matcher.js';

/** Deeper filters are refused, so that no walk over one overflows the stack. A chain of one operator is one level. */
const MAX_DEPTH = 1000;

export type Node = ValueNode | ElementsNode | ListNode | NotNode | ConstantNode | PredicateNode | CustomNode;

/** A test of one extracted value. */
export interface ValueNode {
  readonly kind: 'value';
  readonly extractor: ValueExtractor;
  readonly matcher: Matcher;
}

/** A test of the elements of one extracted array or Set. Unlike a matcher it may run a user's code, and so may throw. */
export interface ElementsNode {
  readonly kind: 'elements';
  readonly quantifier: 'some' | 'every';
  readonly extractor: ValueExtractor;
  /** Tests one element. */
  readonly part: Node;
  readonly depth: number;
}

export interface ListNode {
  readonly kind: 'all' | 'any' | 'xor';
  /** Whether the parts must stay in their written order. */
  readonly isFixed: boolean;
  /** The parts as written. Read them through `partsOf`. */
  readonly written: readonly Node[];
  readonly depth: number;
  flattened: readonly Node[] | undefined;
}

export interface NotNode {
  readonly kind: 'not';
  readonly part: Node;
  readonly depth: number;
}

interface ConstantNode {
  readonly kind: 'constant';
  readonly value: boolean;
}

export interface PredicateNode {
  readonly kind: 'predicate';
  readonly predicate: (value: unknown, key: unknown) => unknown;
}

/** A user's own filter. */
export interface CustomNode {
  readonly kind: 'custom';
  readonly filter: Condition;
  estimate(indexes: IndexMap, keys: ReadonlyKeySet): number;
  narrow(indexes: IndexMap, keys: KeySet): Node | null;
}

export const ALWAYS: ConstantNode = { kind: 'constant', value: true };
export const NEVER: ConstantNode = { kind: 'constant', value: false };

export function valueNode(extractor: ValueExtractor, matcher: Matcher): ValueNode {
  return { kind: 'value', extractor, matcher };
}

export function elementsNode(
  quantifier: ElementsNode['quantifier'],
  extractor: ValueExtractor,
  part: Node,
): ElementsNode {
  return { kind: 'elements', quantifier, extractor, part, depth: checkDepth(depthOf(part) + 1) };
}

export function notNode(part: Node): NotNode {
  return { kind: 'not', part, depth: checkDepth(depthOf(part) + 1) };
}

export function listNode(kind: ListNode['kind'], written: readonly Node[], isFixed = false): ListNode {
  let depth = 1;
  let isFlat = true;
  for (const part of written) {
    const merges = part.kind === kind && part.isFixed === isFixed;
    depth = Math.max(depth, depthOf(part) + (merges ? 0 : 1));
    isFlat &&= !merges;
  }
  return { kind, isFixed, written, depth: checkDepth(depth), flattened: isFlat ? written : undefined };
}

/** The parts of a list, with lists of the same kind spliced in. Put off until needed, to keep `a.or(b).or(c)…` linear. */
export function partsOf(node: ListNode): readonly Node[] {
  return (node.flattened ??= flatten<Node>(node, node.kind !== 'xor', (part) =>
    part.kind === node.kind && part.isFixed === node.isFixed ? part.written : undefined,
  ));
}

/** The leaves under `root`, from left to right, without recursion. With `skipRepeats`, a branch is entered once. */
export function flatten<T>(root: T, skipRepeats: boolean, childrenOf: (item: T) => readonly T[] | undefined): T[] {
  const leaves: T[] = [];
  const entered = new Set<T>();
  const pending = [root];
  while (pending.length > 0) {
    const item = pending.pop()!;
    const children = childrenOf(item);
    if (!children) leaves.push(item);
    else if (!entered.has(item)) for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
    if (children && skipRepeats) entered.add(item);
  }
  return leaves;
}

/** How many levels of logic `node` has. */
export function depthOf(node: Node): number {
  return 'depth' in node ? node.depth : 0;
}

function checkDepth(depth: number): number {
  if (depth > MAX_DEPTH) throw new RangeError(`A filter may be nested at most ${MAX_DEPTH} levels deep.`);
  return depth;
}
