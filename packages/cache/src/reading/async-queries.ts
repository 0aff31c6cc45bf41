import { describeValue, toOrder, type Condition, type Entry } from '@trl/extractors';
import { Alarm, Deadline, limitOf, priorityOf } from '@trl/filters';
import { checkIsObject } from '../options.js';
import { Leaders } from '../sorting/leaders.js';
import { PageRequest } from '../paging/pages.js';
import type { Reader } from './reader.js';
import { RowOrder, type RowRequest } from '../sorting/row-order.js';
import { Scheduler, nextTurn } from './scheduler.js';
import { slicedSort, type Sliced } from '../sorting/sliced-sort.js';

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

  async entrySet(filter: Condition | undefined, order: unknown, options: AsyncQueryOptions): Promise<Entry[]> {
    const signal = signalOf(options);
    const { requestTimeoutMillis, schedulingPriority = 'standard' } = (filter && priorityOf(filter)) ?? {};
    const requestDeadline = requestTimeoutMillis === undefined ? undefined : new Deadline(requestTimeoutMillis);
    const limit = limitOf(filter);
    const page = limit && new PageRequest(limit, toOrder(order), this.#reader.source);
    const rowOrder = page?.order ?? (order == null ? undefined : new RowOrder(toOrder(order)));

    const work = async (): Promise<Entry[]> => {
      const alarm = new Alarm(SLICE_MS);
      const [query, candidates] = this.#reader.run(
        filter,
        (run) => [run, run.shortlist(QUICK_LOOKUP).entries()] as const,
      );
      const inSlices = <T>(steps: Sliced<T>): Promise<T> =>
        this.#inSlices(steps, alarm, () => {
          signal?.throwIfAborted();
          requestDeadline?.check();
          query.context.deadline?.check();
        });
      const matches = await inSlices(keepWhere(candidates, (entry) => query.matches(entry), alarm));
      if (!page) return rowOrder ? inSlices(slicedSort(matches, rowOrder, alarm)) : matches;
      const contenders = await inSlices(contendersAmong(matches, page, alarm));
      const { entries, read } = page.fromEntries(await inSlices(slicedSort(contenders, page.order, alarm)));
      limit.lastRead = read;
      return entries;
    };
    return this.#scheduler.run(work, schedulingPriority, requestTimeoutMillis, signal);
  }

  async #inSlices<T>(steps: Sliced<T>, alarm: Alarm, checkWanted: () => void): Promise<T> {
    for (;;) {
      checkWanted();
      const step = this.#reader.store.guard(() => steps.next());
      checkWanted();
      if (step.done) return step.value;
      await nextTurn();
      alarm.restart();
    }
  }
}

function signalOf(options: AsyncQueryOptions): AbortSignal | undefined {
  checkIsObject(options);
  if ('throwIfAborted' in options) throw new TypeError('Give a query its signal as an option: { signal }.');
  const { signal } = options;
  if (signal == null || typeof signal.throwIfAborted === 'function') return signal;
  throw new TypeError(`signal must be an AbortSignal, but got ${describeValue(signal)}.`);
}

/** Works in place, since growing a second array of a million entries would take more than a slice. */
function* keepWhere(entries: Entry[], passes: (entry: Entry) => boolean, alarm: Alarm): Sliced<Entry[]> {
  let count = 0;
  for (let i = 0; i < entries.length; i++) {
    if (passes(entries[i])) entries[count++] = entries[i];
    if (alarm.tick(1)) yield;
  }
  entries.length = count;
  return entries;
}

/** Those of `entries` that the page may need. */
function* contendersAmong(entries: Entry[], { order, after, count }: RowRequest, alarm: Alarm): Sliced<Entry[]> {
  if (count > FEW_LEADERS) {
    return after ? yield* keepWhere(entries, (entry) => order.compare(order.rowOf(entry), after) > 0, alarm) : entries;
  }
  const leaders = new Leaders(order, count, after);
  for (const entry of entries) {
    leaders.offer(entry, order.lead.extractor.extractFromEntry(entry));
    if (alarm.tick(1)) yield;
  }
  return leaders.contenders.map((row) => row.entry);
}
