// An index on `each(lines, sku)` knows which entries have a line with some sku, but not which line that is. So it answers
// one condition on a line exactly, and for several it finds the entries that may have them all on one line.
import { EachExtractor, IdentityExtractor, type ValueExtractor } from '@trl/extractors';
import type { SlotIndex } from '@trl/index';
import { listedValues } from '../matchers/equal.js';
import { HoldingMatcher } from '../matchers/holding.js';
import { SomeMatcher } from '../matchers/some.js';
import { listNode, partsOf, valueNode, type ElementsNode, type Node, type ValueNode } from '../nodes/node.js';
import type { QueryContext } from './context.js';

/** Checking candidates that are scattered takes longer for each than a scan does, so they must be well below all. */
const LARGEST_SHARE_CHECKED = 1 / 2;
/** So few candidates are always worth having. */
const FEW = 100;

/** What the indexes can say of a `some`. */
export interface Derived {
  /** Every entry that passes the `some` passes this, and indexes answer it whole. */
  readonly condition: Node;
  /** Whether the converse holds too. */
  readonly isExact: boolean;
}

/** What indexes can do for `node` that is quicker than checking `limit` entries, if anything. */
export function deriveFromElements(node: ElementsNode, context: QueryContext, limit: number): Derived | undefined {
  if (node.quantifier === 'every' || context.size === 0) return undefined;

  const derive = (part: Node, isChecked: boolean): Derived | undefined => {
    context.deadline?.tick();
    if (part.kind === 'value') {
      const condition = conditionOnEach(node.extractor, part, context, limit, isChecked);
      return condition && { condition, isExact: true };
    }
    if (part.kind !== 'all' && part.kind !== 'any') return undefined;
    const { kind } = part;
    const found = partsOf(part).flatMap((inner) => derive(inner, isChecked || kind === 'all') ?? []);
    if (found.length === 0 || (kind === 'any' && found.length < partsOf(part).length)) return undefined;
    const conditions = found.map(({ condition }) => condition);
    return {
      condition: conditions.length === 1 ? conditions[0] : listNode(kind, conditions),
      isExact: kind === 'any' && found.every(({ isExact }) => isExact),
    };
  };
  return derive(node.part, false);
}

/** Says that some element of `collection` passes `test`, if an index makes that worth saying. */
function conditionOnEach(
  collection: ValueExtractor,
  test: ValueNode,
  context: QueryContext,
  limit: number,
  isChecked: boolean,
): ValueNode | undefined {
  const index = indexOnEach(collection, test.extractor, context);
  if (!index) return undefined;
  const values = listedValues(test.matcher);
  const matcher = values ? new HoldingMatcher('holdsAny', values) : new SomeMatcher(test.matcher);
  const budget = isChecked ? limit * LARGEST_SHARE_CHECKED : limit;
  if (matcher instanceof SomeMatcher && !matcher.isServedBy(index, budget)) return undefined;
  if (isChecked && matcher.estimate(index, limit) > Math.max(FEW, budget)) return undefined;
  return valueNode(index.definition.extractor, matcher);
}

/** An index on the collection itself serves for the elements as a whole, unless it holds it as a tuple. */
function indexOnEach(collection: ValueExtractor, inner: ValueExtractor, context: QueryContext): SlotIndex | undefined {
  const index = context.indexOn(new EachExtractor(collection, inner));
  const isWhole = inner instanceof IdentityExtractor && !collection.givesTuple;
  return (index ?? (isWhole ? context.indexOn(collection) : undefined))?.data;
}
