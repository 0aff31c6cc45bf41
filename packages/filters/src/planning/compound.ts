// Conditions on the parts of a compound index become one condition on its tuple, which is then planned like any other.
import { findIndex, type SimpleMapIndex, type TupleColumn } from '@trl/index';
import { EqualMatcher, OneOfMatcher } from '../matchers/equal.js';
import type { Matcher } from '../matchers/matcher.js';
import { SectionMatcher } from '../matchers/section.js';
import { toExpression } from '../nodes/expression.js';
import { listNode, notNode, partsOf, valueNode, type Node, type ValueNode } from '../nodes/node.js';
import { admitsNullTuples, canSearchFor, conditionOn, equalitiesOn, fitOf } from './sections.js';

/** For a longer list, searching the index for each value gains little. */
const MOST_LISTED = 256;

/** A condition on an index's tuple, and those that it makes needless. */
interface Offer {
  readonly index: SimpleMapIndex;
  readonly matcher: Matcher;
  readonly used: readonly ValueNode[];
  readonly replaced: readonly Node[];
}

/** An equivalent of `node` that uses the compound ones among `indexes`. It holds until the next write. */
export function withCompoundIndexes(node: Node, indexes: readonly SimpleMapIndex[]): Node {
  const rewrite = (part: Node): Node => {
    if (part.kind === 'value') return allOf(combine([part], indexes));
    if (part.kind === 'not') return notNode(rewrite(part.part));
    if (!('written' in part)) return part;
    if (part.kind !== 'all' || part.isFixed) return listNode(part.kind, partsOf(part).map(rewrite), part.isFixed);
    return allOf(
      combine(
        partsOf(part).map((each) => (each.kind === 'value' ? each : rewrite(each))),
        indexes,
      ),
    );
  };
  return rewrite(node);
}

function allOf(parts: readonly Node[]): Node {
  return parts.length === 1 ? parts[0] : listNode('all', parts);
}

/** Takes the offer that leaves the fewest entries, and then looks for one on the conditions that are left. */
function combine(conditions: readonly Node[], indexes: readonly SimpleMapIndex[]): readonly Node[] {
  let best: Offer | undefined;
  for (const index of indexes) {
    const offer = index.isCompound ? offerOf(index, conditions, indexes) : undefined;
    if (offer && (!best || sizeOf(offer) < sizeOf(best))) best = offer;
  }
  if (!best) return conditions;
  const { index, matcher, replaced } = best;
  const rest = conditions.filter((condition) => !replaced.includes(condition));
  const others = indexes.filter((other) => !other.extractor.equals(index.extractor));
  return [valueNode(index.extractor, matcher), ...(rest.length > 0 ? combine(rest, others) : rest)];
}

function sizeOf({ index, matcher }: Offer): number {
  return matcher.estimate(index.data, Infinity);
}

function offerOf(
  index: SimpleMapIndex,
  conditions: readonly Node[],
  indexes: readonly SimpleMapIndex[],
): Offer | undefined {
  // Of several indexes on one tuple, the planner will look up the first.
  if (findIndex(indexes, index.extractor) !== index || index.data.excluded.size > 0) return undefined;
  return isOutdone(index, conditions, indexes)
    ? undefined
    : (sectionsOf(index, conditions) ?? tupleOf(index, conditions));
}

/** Whether only the first part has a condition, and an index of its own that serves that as well. */
function isOutdone(
  { parts }: SimpleMapIndex,
  conditions: readonly Node[],
  indexes: readonly SimpleMapIndex[],
): boolean {
  const own = findIndex(indexes, parts[0]);
  if (
    !own ||
    (parts.length > 1 && conditionOn(parts[1], conditions, () => true) && equalitiesOn(parts, conditions).length > 0)
  )
    return false;
  return own.ordered || !conditionOn(parts[0], conditions, ({ matcher }) => matcher.range !== undefined);
}

function sectionsOf(index: SimpleMapIndex, conditions: readonly Node[]): Offer | undefined {
  const fit = fitOf(index, conditions, false);
  if (!fit) return undefined;
  const { section, settled } = fit;
  const list =
    section.range || section.isFixed ? undefined : conditionOn(index.parts[settled], conditions, isShortList);
  const used = list ? [...fit.used, list] : fit.used;
  if (used.length === 0) return undefined;
  const sections = list ? (list.matcher as OneOfMatcher).values.map((value) => section.at(value ?? null)) : [section];
  const replaced = list ? used : used.slice(0, settled);
  const tests = used.map(({ matcher }, i) =>
    i < replaced.length ? matcher : { passes: (value: unknown) => matcher.range!.includes(value) },
  );
  return {
    index,
    used,
    replaced,
    matcher: new SectionMatcher(sections, tests, () => used.map(toExpression).join(' and ')),
  };
}

/** Any compound index serves an equality on every part. */
function tupleOf(index: SimpleMapIndex, conditions: readonly Node[]): Offer | undefined {
  const used = equalitiesOn(index.parts, conditions);
  const tuple = used.map(({ matcher }) => matcher.identity ?? null);
  if (used.length < index.parts.length || admitsNullTuples(index.data.column as TupleColumn, tuple)) return undefined;
  return { index, used, replaced: used, matcher: new EqualMatcher(tuple) };
}

function isShortList({ matcher }: ValueNode): boolean {
  return matcher instanceof OneOfMatcher && matcher.values.length <= MOST_LISTED && matcher.values.every(canSearchFor);
}
