import type { ReadonlyKeySet, SlotIndex } from '@trl/index';
import { EqualMatcher, listedValues } from '../matchers/equal.js';
import { depthOf, partsOf, type ListNode, type Node, type ValueNode } from '../nodes/node.js';
import type { QueryContext } from './context.js';
import { deriveFromElements } from './elements.js';

/** The estimate of a node that no index helps. */
export const NO_INDEX = -1;

/** Each level estimates all those below it, so a part that nests deeper than this is scanned instead. */
const PLANNED_DEPTH = 16;

/** A range is wide from one entry in so many. */
const WIDE = 32;

/** A part of an `all`, with its estimate and its written position. */
interface RankedPart {
  readonly part: Node;
  readonly position: number;
  readonly estimate: number;
}

/** Roughly how many of `keys` pass `node`, or `NO_INDEX`. Past `limit`, the figure need only be larger than that. */
export function estimate(node: Node, context: QueryContext, keys: ReadonlyKeySet, limit = keys.size): number {
  if (depthOf(node) > PLANNED_DEPTH) return NO_INDEX;
  switch (node.kind) {
    case 'value': {
      const index = context.indexOn(node.extractor);
      const count = index ? node.matcher.estimate(index.data, limit) : (listedKeys(node)?.length ?? NO_INDEX);
      return Math.min(count, keys.size);
    }
    case 'all':
      return rank(node, context, keys).reduce(
        (least, ranked) => (least < 0 ? ranked.estimate : Math.min(least, ranked.estimate)),
        NO_INDEX,
      );
    case 'any':
    case 'xor': {
      let sum = 0;
      for (const part of partsOf(node)) {
        const count = estimate(part, context, keys, Math.max(0, limit - sum));
        if (count < 0) return NO_INDEX;
        sum += count;
      }
      return Math.min(sum, keys.size);
    }
    case 'not': {
      const count = estimate(node.part, context, keys);
      return count < 0 ? NO_INDEX : Math.max(0, keys.size - count);
    }
    case 'constant':
      return node.value ? keys.size : 0;
    case 'elements': {
      const derived = deriveFromElements(node, context, limit);
      return derived ? estimate(derived.condition, context, keys, limit) : NO_INDEX;
    }
    case 'predicate':
      return NO_INDEX;
    case 'custom': {
      const count = node.estimate(context, keys);
      if (!(count >= 0)) return NO_INDEX;
      context.hasCustomEstimate = true;
      return count;
    }
  }
}

/** The parts of an `all` that indexes help, in the order to apply them. */
export function rank(node: ListNode, context: QueryContext, keys: ReadonlyKeySet): RankedPart[] {
  const parts = partsOf(node);
  const ranked: RankedPart[] = [];
  let best = keys.size;
  const consider = (position: number): boolean => {
    const count = estimate(parts[position], context, keys, best);
    if (count < 0) return false;
    ranked.push({ part: parts[position], position, estimate: count });
    best = Math.min(best, count);
    return true;
  };
  if (node.isFixed) {
    for (let position = 0; position < parts.length && consider(position);) position++;
    return ranked;
  }
  // An equality is counted at once, and then spares the others from counting past it.
  for (let position = 0; position < parts.length; position++) if (isEquality(parts[position])) consider(position);
  for (let position = 0; position < parts.length; position++) if (!isEquality(parts[position])) consider(position);
  return denseFirst(
    withoutWholePasses(ranked, parts.length, keys.size).sort((a, b) => a.estimate - b.estimate),
    context,
  );
}

/** A wide range narrows a bitset a word at a time, which is quicker than reading the range. So the bitset goes first. */
function denseFirst(ranked: RankedPart[], context: QueryContext): RankedPart[] {
  const [first] = ranked;
  if (ranked.length < 2 || first.estimate * WIDE < context.table.size) return ranked;
  const indexOf = ({ part }: RankedPart): SlotIndex | undefined =>
    part.kind === 'value' ? context.indexOn(part.extractor)?.data : undefined;
  if (!indexOf(first)?.bands || !(first.part as ValueNode).matcher.range) return ranked;
  const dense = ranked.filter((each) => isEquality(each.part) && indexOf(each)?.definition.ordered === false);
  return [...dense, ...ranked.filter((each) => !dense.includes(each))];
}

/** A test that would pass over a whole column is left to the scan, if a part written before it may spare it most rows. */
function withoutWholePasses(ranked: RankedPart[], parts: number, size: number): RankedPart[] {
  if (ranked.length === parts) return ranked;
  const helped = new Set(ranked.map(({ position }) => position));
  let firstScanned = 0;
  while (helped.has(firstScanned)) firstScanned++;
  return ranked.filter(
    ({ part, position, estimate: count }) =>
      position < firstScanned || count < size || part.kind !== 'value' || part.matcher.shortcut !== undefined,
  );
}

/** The keys that `node` asks for, if it is a list of whole keys. The cache finds those without an index. */
export function listedKeys(node: ValueNode): readonly unknown[] | undefined {
  return node.extractor.signature === '@' ? listedValues(node.matcher) : undefined;
}

/** Whether an index answers `node` by lending the slots of one value. */
export function isEquality(node: Node): boolean {
  return node.kind === 'value' && node.matcher instanceof EqualMatcher;
}
