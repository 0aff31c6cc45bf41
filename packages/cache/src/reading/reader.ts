import { KEY_ORDER, toOrder, type Condition, type Entry, type Order } from '@trl/extractors';
import {
  FilterRun,
  Tracer,
  limitOf,
  planStep,
  toPlan,
  type LimitFilter,
  type PlanStep,
  type QueryPlan,
} from '@trl/filters';
import { Candidates } from '@trl/index';
import { Advisor } from '../advice/advisor.js';
import type { Store } from '../store/store.js';
import { PageRequest, type Page } from '../paging/pages.js';
import { RowOrder } from '../sorting/row-order.js';
import { explainSorted, sortedRows } from '../sorting/sorted-rows.js';

/** @internal Runs queries on a store. */
export class Reader {
  readonly store: Store;
  /** Stands for this cache in a `LimitFilter`, without keeping it alive. */
  readonly source = Symbol('cache');
  readonly advisor: Advisor;
  queries = 0;
  scans = 0;
  /** The filter of the latest query that scanned. It is text, since a predicate may hold on to anything. */
  lastScan: string | undefined = undefined;

  constructor(store: Store) {
    this.store = store;
    this.advisor = new Advisor(store.indexes);
  }

  /** Runs `work` on a query for `filter`: after expiry, with writes refused, and within the filter's timeout. */
  run<T>(filter: Condition | undefined, work: (query: FilterRun) => T, tracer?: Tracer): T {
    this.store.settle();
    const query = new FilterRun(this.store.indexes, filter, tracer);
    const { table } = this.store;
    const readBefore = table.rowsRead;
    const result = this.store.guard(() => work(query));
    query.context.deadline?.check();
    const rowsRead = table.rowsRead - readBefore;
    if (rowsRead > 0 || query.usage.reads.length > 0) this.store.guard(() => this.advisor.note(query, rowsRead));
    this.queries++;
    if (query.scannedEverything) {
      this.scans++;
      this.lastScan = describe(query);
    }
    return result;
  }

  entrySet(filter: Condition | undefined, order: unknown, tracer?: Tracer): Entry[] {
    const limit = limitOf(filter);
    if (limit) {
      const { entries, read } = this.run(filter, (query) => this.#page(query, limit, toOrder(order)), tracer);
      if (!tracer) limit.lastRead = read;
      return entries;
    }
    if (order == null) return this.run(filter, allEntries, tracer);
    return this.run(filter, (query) => this.#sorted(query, toOrder(order)), tracer);
  }

  /** Runs `work` on what `filter` selects. For a `LimitFilter` that is its page, in the order in which it was last read. */
  select<T>(filter: Condition | undefined, work: (keys: Candidates, query: FilterRun) => T): T {
    const limit = limitOf(filter);
    return this.run(filter, (query) => {
      if (!limit) return work(query.select(), query);
      const { table } = this.store;
      const { entries } = this.#page(query, limit, limit.lastOrder ?? KEY_ORDER);
      return work(new Candidates(table, table.slotsOf(entries.map((entry) => entry.key))), query);
    });
  }

  /** The slots that `filter` selects, in ascending order. */
  slotsOf(filter: Condition): number[] {
    return this.select(filter, (keys) => keys.asBitset().toArray());
  }

  explain(filter: Condition | undefined, order: unknown): QueryPlan {
    this.store.settle();
    const { indexes } = this.store;
    const query = new FilterRun(indexes, filter);
    const limit = limitOf(filter);
    return this.store.guard(() => {
      if (!limit && order == null) return toPlan({ ...rootStep(query), steps: query.explain() });
      const count = limit ? new PageRequest(limit, toOrder(order), this.source).count : Infinity;
      return toPlan({ ...rootStep(query), steps: explainSorted(query, indexes, new RowOrder(toOrder(order)), count) });
    });
  }

  /** Runs the query, but leaves a `LimitFilter` where it is. */
  trace(filter: Condition | undefined, order: unknown): QueryPlan {
    const root = this.explain(filter, order);
    const tracer = new Tracer();
    const run = (): Entry[] => this.entrySet(filter, order, tracer);
    tracer.record(root, this.store.table.size, run, (entries) => entries.length);
    return toPlan(tracer.steps[0]);
  }

  #sorted(query: FilterRun, order: Order): Entry[] {
    const rowOrder = new RowOrder(order, false, query.context.deadline?.tick);
    const request = { order: rowOrder, after: undefined, count: Infinity, upTo: Infinity };
    return sortedRows(query, this.store.indexes, request).map((row) => row.entry);
  }

  #page(query: FilterRun, limit: LimitFilter, order: Order): Page {
    const { deadline, tracer } = query.context;
    const request = new PageRequest(limit, order, this.source, tracer ? undefined : this.store.version, deadline?.tick);
    return (
      request.fromReadAhead() ??
      request.from(sortedRows(query, this.store.indexes, query.isInstant ? request : request.extended))
    );
  }
}

function describe(query: FilterRun): string {
  try {
    return query.toString();
  } catch {
    // A user's `toExpression` must not fail a query that has not asked for it.
    return '<custom filter>';
  }
}

function allEntries(query: FilterRun): Entry[] {
  return query.select().entries();
}

function rootStep(query: FilterRun): PlanStep {
  return planStep('query', query.toString(), null, query.estimate());
}
