import type { Tuple } from '../server/messages.js';
import type { TableRows } from './table-rows.js';

/** The net effect of one commit on one table. */
export class TableChanges {
  readonly #rows: TableRows;
  /** The new rows and the new versions of rows, by identity. A deferrable key lets several share one for a while. */
  readonly #arrivals = new Map<string, Tuple[]>();
  /** The keys of the rows from before the commit that it has changed or deleted. */
  readonly #departures: unknown[] = [];
  #isTruncated = false;

  constructor(rows: TableRows) {
    this.#rows = rows;
  }

  /** The rows that the commit leaves new or changed. */
  get arrivals(): Tuple[] {
    const arrivals: Tuple[] = [];
    for (const sharers of this.#arrivals.values()) for (const texts of sharers) arrivals.push(texts);
    return arrivals;
  }

  insert(after: Tuple): void {
    const identity = this.#rows.identify(after);
    const sharers = this.#arrivals.get(identity);
    if (sharers) sharers.push(after);
    else this.#arrivals.set(identity, [after]);
  }

  update(before: Tuple | undefined, after: Tuple): void {
    const known = this.delete(before ?? after);
    if (after.includes(undefined)) this.#rows.complete(after, before, known);
    this.insert(after);
  }

  /** Returns the texts that were known of the row. */
  delete(before: Tuple): Tuple | undefined {
    const sharers = this.#arrivals.get(this.#rows.identify(before)) ?? [];
    const { hasOldRows } = this.#rows.layout.identity;
    const place = sharers.findIndex((texts) => !hasOldRows || texts.every((text, i) => text === before[i]));
    if (place >= 0) return sharers.splice(place, 1)[0];
    const { key, large } = this.#rows.dismiss(before);
    this.#departures.push(key);
    return large;
  }

  truncate(): void {
    this.#isTruncated = true;
    this.#arrivals.clear();
    this.#rows.dismissAll();
  }

  /** Calls the application's `key` and `map`, and returns the function that writes to the cache. */
  prepare(): () => void {
    const { settings, mayRepeatKeys } = this.#rows;
    const { target } = settings;
    const entries = this.arrivals.map((texts) => this.#rows.admit(texts));
    return () => target.revise(this.#isTruncated ? target.keys() : this.#departures, entries, mayRepeatKeys);
  }
}
