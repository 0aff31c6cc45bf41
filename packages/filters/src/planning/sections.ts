import { NOT_DATA, isObject, pinned, standIn, type ValueExtractor } from '@trl/extractors';
import { Section, type SimpleMapIndex, type TupleColumn } from '@trl/index';
import { EqualMatcher } from '../matchers/equal.js';
import { RangeMatcher } from '../matchers/range.js';
import type { Node, ValueNode } from '../nodes/node.js';

/** @internal How an ordered index serves some conditions that must all hold. */
export interface Fit {
  /** Holds every entry that passes the conditions. */
  readonly section: Section;
  /** The conditions that chose it, one for each part in turn. */
  readonly used: readonly ValueNode[];
  /** How many of those, from the first, every entry of the section passes. */
  readonly settled: number;
}

/**
 * The section that equalities on the index's first parts, and a range on the next, leave of it. With `isWhole`, a tuple
 * is one part. Undefined if the index does not have all its values in the natural order.
 */
export function fitOf(index: SimpleMapIndex, conditions: readonly Node[], isWhole: boolean): Fit | undefined {
  const { sorted, irregular, excluded, column } = index.data;
  if (!sorted || irregular.slots.size > 0 || excluded.size > 0) return undefined;
  const parts = isWhole ? [index.extractor] : index.parts;
  const used = equalitiesOn(parts, conditions);
  const fixed = used.map(({ matcher }) => pinned(matcher.identity) ?? null);
  const next = parts.at(used.length);
  const ranged = next && (conditionOn(next, conditions, isRange) ?? conditionOn(next, conditions, hasRange));
  if (!isWhole && !ranged && admitsNullTuples(column as TupleColumn, fixed)) return undefined;
  if (ranged) used.push(ranged);
  const section = new Section(sorted, isWhole ? undefined : parts.length, fixed, ranged?.matcher.range);
  return { section, used, settled: fixed.length + Number(ranged !== undefined && isRange(ranged)) };
}

/** An equality for each of `parts`, as far as the first that has none of its own. */
export function equalitiesOn(parts: readonly ValueExtractor[], conditions: readonly Node[]): ValueNode[] {
  const equalities: ValueNode[] = [];
  for (const part of parts) {
    const equality = conditionOn(
      part,
      conditions,
      ({ matcher }) => matcher instanceof EqualMatcher && canSearchFor(matcher.value),
    );
    if (!equality || equalities.includes(equality)) break;
    equalities.push(equality);
  }
  return equalities;
}

/** The first condition on `extractor` that is of the kind wanted. */
export function conditionOn(
  extractor: ValueExtractor,
  conditions: readonly Node[],
  isWanted: (condition: ValueNode) => boolean,
): ValueNode | undefined {
  for (const condition of conditions) {
    if (condition.kind === 'value' && isWanted(condition) && condition.extractor.equals(extractor)) return condition;
  }
  return undefined;
}

/** Whether entries whose value is null would match. They have no tuple, and so lie in no section. */
export function admitsNullTuples(column: TupleColumn, fixed: readonly unknown[]): boolean {
  return column.nulls.size > 0 && fixed.every((value) => value == null);
}

/** An index is sorted by stand-ins, among which a value without one has no place. */
export function canSearchFor(value: unknown): boolean {
  return !isObject(value) || standIn(value) !== NOT_DATA;
}

function isRange({ matcher }: ValueNode): boolean {
  return matcher instanceof RangeMatcher;
}

function hasRange({ matcher }: ValueNode): boolean {
  return matcher.range !== undefined;
}
