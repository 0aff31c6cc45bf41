import { toOrder, type Condition, type Entry } from '@trl/extractors';
import { Alarm, Deadline, limitOf, priorityOf, type Query } from '@trl/filters';
import { Leaders } from './leaders.js';
import { PageRequest } from './pages.js';
import type { Reader } from './reader.js';
import { RowOrder, type Row, type RowRequest } from './row-order.js';
import { Scheduler } from './scheduler.js';
import { slicedSort, type Sliced } from './sliced-sort.js';

const SLICE_MS = 4;
/** An index is only used if it finds few enough entries to be done within a slice. */
const QUICK_LOOKUP = 50_000;
/** Up to so many leaders, the sorts that pick them are short enough to need no pause. */
const FEW_LEADERS = 500;

/** The options of `entrySetAsync`. */
export interface AsyncQueryOptions {
  /** Makes the query reject with the signal's reason, whether it is waiting or running. */
  readonly signal?: AbortSignal;
}

/**
 * @internal Runs queries in slices. Each takes its candidates when it starts, and then works on those frozen entries
 * alone, so writes between its slices do not disturb it.
 */
export class AsyncQueries {
  readonly #reader: Reader;
  readonly #scheduler = new Scheduler();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  async entrySet(filter: Condition | undefined, order: unknown, { signal }: AsyncQueryOptions): Promise<Entry[]> {
    const { requestTimeoutMillis, schedulingPriority = 'standard' } = (filter && priorityOf(filter)) ?? {};
    const requestDeadline = requestTimeoutMillis === undefined ? undefined : new Deadline(requestTimeoutMillis);
    const limit = limitOf(filter);
    const page = limit && new PageRequest(limit, toOrder(order), this.#reader.source);
    const request = page ?? (order == null ? undefined : wholeOf(new RowOrder(toOrder(order))));

    const work = async (): Promise<Entry[]> => {
      const [query, candidates] = this.#reader.run(
        filter,
        (run) => [run, run.shortlist(QUICK_LOOKUP).entries()] as const,
      );
      const inSlices = <T>(steps: Sliced<T>): Promise<T> =>
        this.#inSlices(steps, () => {
          signal?.throwIfAborted();
          requestDeadline?.check();
          query.context.deadline?.check();
        });
      if (!request) return inSlices(matchesAmong(candidates, query));
      if (!page) return inSlices(entriesOf(sortedMatchesAmong(candidates, query, request)));
      const { entries, read } = page.from(await inSlices(sortedMatchesAmong(candidates, query, request)));
      limit.lastRead = read;
      return entries;
    };
    return this.#scheduler.run(work, schedulingPriority, requestTimeoutMillis, signal);
  }

  async #inSlices<T>(steps: Sliced<T>, checkWanted: () => void): Promise<T> {
    for (;;) {
      checkWanted();
      const step = this.#reader.store.guard(() => runSlice(steps));
      checkWanted();
      if (step.done) return step.value;
      await nextTurn();
    }
  }
}

function wholeOf(order: RowOrder): RowRequest {
  return { order, after: undefined, count: Infinity, upTo: Infinity };
}

function runSlice<T>(steps: Sliced<T>): IteratorResult<number, T> {
  const alarm = new Alarm(SLICE_MS);
  for (;;) {
    const step = steps.next();
    if (step.done || alarm.tick(step.value)) return step;
  }
}

/** Resolves once the event loop has had a turn. Browsers have no `setImmediate`. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}

/** Works in place, since growing a second array of a million entries would take more than a slice. */
function* matchesAmong(entries: Entry[], query: Query): Sliced<Entry[]> {
  let count = 0;
  for (let i = 0; i < entries.length; i++) {
    if (query.matches(entries[i])) entries[count++] = entries[i];
    yield 1;
  }
  entries.length = count;
  return entries;
}

function* sortedMatchesAmong(entries: Entry[], query: Query, { order, after, count }: RowRequest): Sliced<Row[]> {
  const leaders = new Leaders(order, count <= FEW_LEADERS ? count : Infinity, after);
  for (const entry of yield* matchesAmong(entries, query)) {
    leaders.offer(entry, order.lead.extractor.extractFromEntry(entry));
    yield 1;
  }
  const rows = yield* slicedSort(leaders.contenders, order.compare);
  return rows.length > count ? rows.slice(0, count) : rows;
}

function* entriesOf(sorting: Sliced<Row[]>): Sliced<Entry[]> {
  const rows = yield* sorting;
  const entries = new Array<Entry>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    entries[i] = rows[i].entry;
    yield 1;
  }
  return entries;
}
