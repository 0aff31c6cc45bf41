import { planStep, type PlanStep, type FilterRun } from '@trl/filters';
import {
  Bitset,
  Doubles,
  forEachSpan,
  sifted,
  sizeOf,
  type Candidates,
  type Column,
  type IndexRegistry,
  type Slots,
} from '@trl/index';
import { Cutoff } from './cutoff.js';
import { IndexWalk, type RowSource } from './index-walk.js';
import { Leaders } from './leaders.js';
import { routeFor, type Route } from './route.js';
import type { Row, RowOrder, RowRequest } from './row-order.js';
import { sortReader } from './slot-reader.js';

// Costs, in steps of a walk along an index that test one bit.
/** Checking an entry against a whole filter. */
const CHECK_COST = 80;
/** Finding a match and marking it in a bitset. */
const FIND_COST = 2;
/** Offering an entry to the leaders. */
const OFFER_COST = 6;
/** Trying an entry against a cutoff. */
const CUTOFF_COST = 2;
/** One comparison of a sort. */
const COMPARISON_COST = 6;
/** A bitset that covers so many slots takes as long to make as one step. */
const SLOTS_CLEARED_IN_A_STEP = 64;

/** When at least this share of the matches is wanted, sorting them all is about as quick. */
const MOST = 1 / 8;

/** The first rows of a query in some order: by walking an ordered index, or by sorting no more than is needed. */
export function sortedRows(query: FilterRun, indexes: IndexRegistry, request: RowRequest): Row[] {
  const { size, entries } = indexes.table;
  const { order, count } = request;
  query.usage.order = order.criteria;
  query.usage.count = count;
  const route = routeFor(query, order);
  const column = indexes.columnOf(order.lead.extractor);
  const source = { entries, read: sortReader(entries, order.lead, column) };
  const budget = route ? budgetOfDirectWalk(query, route, count) : 0;
  if (route && budget > 0) {
    const tick = query.context.deadline?.tick;
    const matches = route.isExact
      ? undefined
      : (slot: number): boolean => (tick?.(), indexes.table.rowsRead++, query.matches(entries[slot]!));
    const rows = traced(query, 'walk', request, route, size, () =>
      new IndexWalk(route, source, request, matches, budget).run(),
    );
    if (rows) return rows;
  }
  const keys = query.select();
  const cost = costOfSorting(keys.size, count, column);
  if (route && lengthOfWalk(route, count, keys.size) + costOfMarking(keys) < cost) {
    const rows = traced(query, 'walk', request, route, keys.size, () =>
      new IndexWalk(route, source, request, keys.asBitset(), cost).run(),
    );
    if (rows) return rows;
  }
  if (keys.size > count || count === Infinity) indexes.table.rowsRead += keys.size;
  return traced(query, 'sort', request, undefined, keys.size, () => sort(keys.slots, source, column, request))!;
}

/** The steps that `sortedRows` is expected to take. */
export function explainSorted(query: FilterRun, indexes: IndexRegistry, order: RowOrder, count: number): PlanStep[] {
  const route = routeFor(query, order);
  const { size } = indexes.table;
  const estimate = query.estimate();
  const matches = estimate < 0 ? size : estimate;
  const step = (operation: 'walk' | 'sort'): PlanStep =>
    planStep(operation, order.description, operation === 'walk' ? route?.index.name : null, Math.min(count, matches));
  if (route && budgetOfDirectWalk(query, route, count) > 0) return [step('walk')];
  const isWalked =
    route &&
    lengthOfWalk(route, count, matches) < costOfSorting(matches, count, indexes.columnOf(order.lead.extractor));
  return [...query.explain(), step(isWalked ? 'walk' : 'sort')];
}

/**
 * How many entries are worth checking one by one along the index, before finding all the matches first. None, unless
 * the filter is so broad that the page should fill long before they would all have been found.
 */
function budgetOfDirectWalk(query: FilterRun, route: Route, count: number): number {
  if (route.isExact) return Infinity;
  if (query.isInstant || count === Infinity) return 0;
  const estimate = query.estimate();
  if (query.context.hasCustomEstimate) return 0;
  const matches = estimate < 0 ? query.context.table.size : estimate;
  const budget = (matches * FIND_COST) / CHECK_COST;
  return lengthOfWalk(route, count, matches) < budget ? budget : 0;
}

/** How many slots a walk should pass to find `count` of `matches`, if they are spread evenly. */
function lengthOfWalk({ section }: Route, count: number, matches: number): number {
  return (count < matches ? count / matches : 1) * section.stretch.size;
}

/** A walk tests a bitset, which has to be made unless the matches are one already. */
function costOfMarking({ slots, table, size }: Candidates): number {
  return slots instanceof Bitset ? 0 : size + table.entries.length / SLOTS_CLEARED_IN_A_STEP;
}

function costOfSorting(matches: number, count: number, column: Column | undefined): number {
  const sorted = Math.min(matches, count);
  return (
    matches * (column?.form instanceof Doubles ? CUTOFF_COST : OFFER_COST) +
    sorted * Math.log2(sorted + 1) * COMPARISON_COST
  );
}

function sort(matches: Slots, { entries, read }: RowSource, column: Column | undefined, request: RowRequest): Row[] {
  const { order, after, count, upTo } = request;
  const size = sizeOf(matches);
  const wanted = upTo > count && upTo >= size * MOST ? Infinity : upTo;
  const cutoff = wanted < size ? Cutoff.of(column, order, wanted, after) : undefined;
  const leaders = new Leaders(order, wanted, after);
  const offer = (slot: number): void => leaders.offer(entries[slot]!, read(slot));
  if (cutoff) cutoff.forEachFinalist(sifted(matches, cutoff.sieve), offer);
  else
    forEachSpan(matches, (slots, from, to) => {
      for (let i = from; i < to; i++) offer(slots[i]);
    });
  return leaders.sorted();
}

function traced(
  { context: { tracer } }: FilterRun,
  operation: 'walk' | 'sort',
  { order, count }: RowRequest,
  route: Route | undefined,
  keysBefore: number,
  work: () => Row[] | undefined,
): Row[] | undefined {
  if (!tracer) return work();
  const step = planStep(operation, order.description, route?.index.name, Math.min(count, keysBefore));
  return tracer.record(step, keysBefore, work, (rows) => rows?.length ?? keysBefore);
}
