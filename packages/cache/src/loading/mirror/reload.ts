import { ValueMap, ownKey } from '@trl/extractors';
import { Bitset } from '@trl/index';
import { nextTurn } from '../../reading/scheduler.js';
import type { ReplaceCounts } from '../../writing/difference.js';
import { checkRow, repeatedKey, type MirrorTarget } from './target.js';

/** How long rows are compared before the event loop gets a turn. */
const SLICE_MS = 5;
/** The time is read once in so many rows. */
const ROWS_PER_CHECK = 8;

/** @internal What separates a cache from the rows of one load. Only the rows that differ are held. */
export class Reload {
  readonly #target: MirrorTarget;
  readonly #signal: AbortSignal;
  /** The slots whose entries the load has brought again as they are. */
  #confirmed = new Bitset();
  /** The new and the changed rows, by key. */
  readonly #arrivals = new ValueMap<unknown>();
  /** The keys that the application has written or removed since the load began, and whether the load has brought them. */
  readonly #overtaken = new ValueMap<boolean>();
  readonly #stops: (() => void)[];
  /** The keys that the cache had at `finish`, and the load had not brought. */
  #missing: readonly unknown[] | undefined = undefined;
  #rowCount = 0;
  #hasPaused = false;
  #sliceEnd = performance.now() + SLICE_MS;

  /** From now until `close`, the application's writes win over the load. */
  constructor(target: MirrorTarget, signal: AbortSignal) {
    this.#target = target;
    this.#signal = signal;
    const { notices, store } = target.writer;
    this.#stops = [
      notices.subscribe({ wrote: (key) => this.#overtake(key), wroteMatching: () => undefined }),
      store.keepBySlot({ renumber: (oldSlots) => this.#renumber(oldSlots) }),
    ];
  }

  /** Compares `rows` with the cache, in slices. `entryOf` gives the key and the value for each. */
  async read<R>(rows: Iterable<R> | AsyncIterable<R>, entryOf: (row: R) => readonly [unknown, unknown]): Promise<void> {
    // Awaiting each row of an array would take several times as long.
    if (Symbol.asyncIterator in rows) {
      for await (const row of rows) if (this.#compare(entryOf(row))) await this.#pause();
    } else {
      for (const row of rows) if (this.#compare(entryOf(row))) await this.#pause();
    }
  }

  /** Call it after the last `read`. A load of several slices looks for departures in one more, to shorten the commit. */
  async finish(): Promise<void> {
    if (this.#hasPaused) await this.#pause();
    this.#missing = this.#findMissing();
    if (this.#hasPaused) await this.#pause();
  }

  /** What `apply` would do. The keys that the application has written are not counted. */
  count(): ReplaceCounts {
    const { table } = this.#target.writer.store;
    const [updated, overtaken] = [this.#countStored(this.#arrivals), this.#countStored(this.#overtaken)];
    const [inserted, deleted] = [this.#arrivals.size - updated, this.#departures().length];
    return { inserted, updated, deleted, unchanged: table.size - updated - deleted - overtaken };
  }

  /** Makes the cache hold the rows that were read. Call it inside a transaction. */
  apply(): void {
    const { writer } = this.#target;
    const pairs: [unknown, unknown][] = [];
    this.#arrivals.forEach((value, key) => pairs.push([key, value]));
    const departures = this.#departures();
    this.close();
    for (const key of departures) writer.remove(key);
    writer.putAll(pairs);
  }

  close(): void {
    for (const stop of this.#stops.splice(0)) stop();
  }

  /** Returns whether the slice is over. */
  #compare([givenKey, row]: readonly [unknown, unknown]): boolean {
    const key = ownKey(givenKey);
    checkRow(key, row);
    const wasBrought = this.#overtaken.size > 0 ? this.#overtaken.get(key) : undefined;
    if (wasBrought) throw repeatedKey(key);
    if (wasBrought === undefined) this.#place(key, row);
    else this.#overtaken.set(key, true);
    return ++this.#rowCount % ROWS_PER_CHECK === 0 && (performance.now() > this.#sliceEnd || this.#signal.aborted);
  }

  #place(key: unknown, row: unknown): void {
    const slot = this.#target.writer.store.table.slotOf(key);
    const isConfirmed = slot !== undefined && this.#confirmed.has(slot);
    if (isConfirmed || this.#arrivals.get(key) !== undefined) throw repeatedKey(key);
    if (slot !== undefined && this.#target.holds(slot, row)) this.#confirmed.add(slot);
    else this.#arrivals.set(key, this.#target.valueFor(row));
  }

  async #pause(): Promise<void> {
    this.#hasPaused = true;
    await nextTurn();
    this.#signal.throwIfAborted();
    this.#sliceEnd = performance.now() + SLICE_MS;
  }

  #findMissing(): unknown[] {
    const { table } = this.#target.writer.store;
    const unconfirmed = table.live.andNot(this.#confirmed).gather(table.keys);
    return unconfirmed.filter((key) => this.#arrivals.get(key) === undefined);
  }

  /** A missing key may have been written since, or may have expired. */
  #departures(): unknown[] {
    const { table } = this.#target.writer.store;
    const missing = this.#missing ?? this.#findMissing();
    return missing.filter((key) => this.#overtaken.get(key) === undefined && table.slotOf(key) !== undefined);
  }

  #countStored(keys: ValueMap<unknown>): number {
    const { table } = this.#target.writer.store;
    let count = 0;
    keys.forEach((_, key) => (count += Number(table.slotOf(key) !== undefined)));
    return count;
  }

  #overtake(key: unknown): void {
    if (this.#overtaken.get(key) === undefined) this.#overtaken.set(key, this.#arrivals.delete(key));
  }

  #renumber(oldSlots: ArrayLike<number>): void {
    const confirmed = Bitset.withCapacity(oldSlots.length);
    for (let slot = 0; slot < oldSlots.length; slot++) if (this.#confirmed.has(oldSlots[slot])) confirmed.add(slot);
    this.#confirmed = confirmed;
  }
}
