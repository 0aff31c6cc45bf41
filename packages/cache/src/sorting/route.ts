import type { Comparator, ValueExtractor } from '@trl/extractors';
import type { FilterRun } from '@trl/filters';
import { Section, TupleColumn, findIndex, type SimpleMapIndex } from '@trl/index';
import type { RowOrder } from './row-order.js';

/** A section of an ordered index that holds every match, and gives at least the start of an order. */
export interface Route {
  readonly index: SimpleMapIndex;
  readonly section: Section;
  /** Whether it holds nothing but matches. */
  readonly isExact: boolean;
  /** What the section is sorted by, before the key; and the column of each. */
  readonly parts: readonly ValueExtractor[];
  readonly columns: readonly { valueAt(slot: number): unknown }[];
  /** Undefined for the natural order. */
  readonly comparator: Comparator | undefined;
}

/** The shortest route that serves `order`, and of those the one that gives most of it. */
export function routeFor(query: FilterRun, order: RowOrder): Route | undefined {
  const { usable } = query.context;
  let best: Route | undefined;
  let bestReach = 0;
  for (const index of usable) {
    const route = index.ordered ? routeAlong(index, query, order) : undefined;
    const reach = route ? reachOf(route, order) : 0;
    if (!route || reach === 0 || findIndex(usable, index.extractor) !== index) continue;
    if (!best || (route.section.stretch.size - best.section.stretch.size || bestReach - reach) < 0)
      [best, bestReach] = [route, reach];
  }
  return best;
}

function routeAlong(index: SimpleMapIndex, query: FilterRun, { levels: [lead] }: RowOrder): Route | undefined {
  const { column } = index.data;
  const isLead = index.extractor.equals(lead.extractor);
  const isCompound = column instanceof TupleColumn && !isLead;
  if (!isLead && !isCompound && !lead.isKey) return undefined;
  const comparator = isLead ? lead.comparator : undefined;
  const fit = comparator ? undefined : query.fitOn(index, !isCompound);
  const sorted = fit || !isLead ? undefined : index.data.sortedBy(comparator);
  const section = fit?.section ?? (sorted && new Section(sorted, undefined));
  if (!section) return undefined;
  const isExact = (fit?.settled ?? 0) === query.conditions.length;
  const [parts, columns] = isCompound ? [index.parts, column.parts] : [[index.extractor], [column]];
  return { index, section, isExact, parts, columns, comparator };
}

/** How many levels of the order the route gives, leaving out those that the filter fixes. */
function reachOf({ parts, section, comparator }: Route, { levels }: RowOrder): number {
  let position = section.fixed.length;
  let reach = 0;
  for (const level of levels) {
    if (level.comparator !== comparator) break;
    if (position === parts.length && level.isKey) return reach + 1;
    const part = parts.findIndex((each) => each.equals(level.extractor));
    if (part < 0 || part > position) break;
    if (part === position) [position, reach] = [position + 1, reach + 1];
  }
  return reach;
}
