import { ValueMap } from '@trl/extractors';
import type { PutOptions } from '../options.js';
import type { Writer } from '../writing/writer.js';

/** The load of one key, which may share a call of the loader with others. */
export interface Flight {
  /** What each key of that call comes to. */
  readonly results: Promise<unknown[]>;
  /** This key's place among them. */
  readonly place: number;
  /** Whether a `timeoutMillis` will end it. */
  readonly isTimed: boolean;
  /** How many writes and later loads of the key there have been since it began. After one, what it brings may be stale. */
  overtakings: number;
  /** Whether it has no timeout, and has outlasted that of a caller who joined it. Nobody else waits for it. */
  isOverdue: boolean;
}

/** The loads that are under way, the latest for each key. Stores what they bring, unless a write came in between. */
export class Flights {
  readonly #writer: Writer;
  readonly #byKey = new ValueMap<Flight>();
  #stopWatching: (() => void) | undefined = undefined;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  /** The load of `key` that is worth waiting for. */
  of(key: unknown): Flight | undefined {
    const flight = this.#byKey.get(key);
    return flight?.isOverdue ? undefined : flight;
  }

  /** Starts one load of all the `keys`, which takes over from any that they have. `fetch` gives a value for each. */
  start(
    keys: readonly unknown[],
    fetch: () => Promise<unknown[]>,
    isTimed: boolean,
    options: PutOptions | undefined,
  ): Flight[] {
    let begin!: (fetched: Promise<unknown[]>) => void;
    const results: Promise<unknown[]> = new Promise<unknown[]>((resolve) => (begin = resolve)).then(
      (values) => {
        try {
          return this.#keep(keys, flights, values, options);
        } finally {
          this.#forget(keys, flights);
        }
      },
      (error) => {
        this.#forget(keys, flights);
        throw error;
      },
    );
    this.#stopWatching ??= this.#writer.notices.subscribe({
      isEager: true,
      wrote: (key) => this.#overtake(this.#byKey.get(key)),
      // A filter cannot be tried on a value that is not loaded yet.
      wroteMatching: () => this.#byKey.forEach((flight) => this.#overtake(flight)),
    });
    const flights = keys.map((key, place) => {
      const flight = { results, place, isTimed, overtakings: 0, isOverdue: false };
      const older = this.#byKey.get(key);
      // It will hear of no more writes, so no rollback takes this back.
      if (older) older.overtakings++;
      this.#byKey.set(key, flight);
      return flight;
    });
    // The loads are on record before the loader runs, since that may itself write a key.
    begin(fetch());
    return flights;
  }

  #overtake(flight: Flight | undefined): void {
    if (!flight) return;
    flight.overtakings++;
    this.#writer.store.journal?.note(() => flight.overtakings--);
  }

  #keep(keys: readonly unknown[], flights: Flight[], values: unknown[], options: PutOptions | undefined): unknown[] {
    const writer = this.#writer;
    const results = [...values];
    const write = (): void =>
      keys.forEach((key, i) => {
        const stored = writer.store.peek(key);
        if (flights[i].overtakings > 0) results[i] = stored === undefined ? values[i] : stored;
        else if (values[i] !== undefined) writer.put(key, values[i], options);
        // The entry was being refreshed, and the source no longer has it.
        else if (stored !== undefined) writer.remove(key);
      });
    // Either way, listeners that hear of an expiry write before the checks or after the writes, and never in between.
    if (keys.length > 1) writer.transaction(write);
    else writer.batch(write);
    return results;
  }

  #forget(keys: readonly unknown[], flights: Flight[]): void {
    keys.forEach((key, i) => this.#byKey.get(key) === flights[i] && this.#byKey.delete(key));
    if (this.#byKey.size > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }
}
