import type { Entry } from '@trl/extractors';
import { IndexRegistry, SlotTable } from '@trl/index';

/** Why an entry changed. */
export type ChangeCause = 'write' | 'expired' | 'evicted';

/**
 * @internal One entry's change. `before` is undefined for an insertion, and `after` for a removal. They are the same
 * when the entry is only being read again, because a Date or an instance in it may have been changed in place.
 */
export interface Change {
  readonly slot: number;
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
  readonly cause: ChangeCause;
}

/** @internal A feature that hangs on the write path. It is told once the indexes are up to date, and must not throw. */
export interface Observer {
  changed(change: Change): void;
}

/** @internal The entries and their indexes. Every change to a cache goes through `insert`, `replace` or `remove`. */
export class Store {
  readonly table = new SlotTable();
  readonly indexes = new IndexRegistry(this.table);
  /** Goes up with every change. */
  version = 0;
  /** Removes what has expired and delivers the events. Every read starts with this. */
  settle = (): void => undefined;
  readonly #observers = new Set<Observer>();
  /** The same, as a list that a write can run through while views open and close. Made when a write needs it. */
  #audience: readonly Observer[] | undefined = undefined;
  #guardDepth = 0;

  /** Whether a user's function may be running in the middle of a query or a write. */
  get isBusy(): boolean {
    return this.#guardDepth > 0;
  }

  /** Refuses a write that would pull the data from under a running query or write. */
  checkIdle(): void {
    if (!this.isBusy) return;
    throw new Error(
      'A cache cannot be written to from inside an extractor, predicate, comparator, aggregator or recipe.',
    );
  }

  /** Runs `work`, which calls users' functions, and refuses writes meanwhile. */
  guard<T>(work: () => T): T {
    this.#guardDepth++;
    try {
      return work();
    } finally {
      this.#guardDepth--;
    }
  }

  observe(observer: Observer): void {
    this.#observers.add(observer);
    this.#audience = undefined;
  }

  unobserve(observer: Observer): void {
    this.#observers.delete(observer);
    this.#audience = undefined;
  }

  /** Adds an entry under a key that the store owns and does not have yet. Returns its slot. */
  insert(key: unknown, value: unknown): number {
    const slot = this.table.add(key, value);
    this.#announce(slot, undefined, this.table.entries[slot], 'write');
    return slot;
  }

  /** Gives the entry in `slot` a new value. */
  replace(slot: number, value: unknown): void {
    const { table } = this;
    const before = table.entries[slot];
    table.set(slot, value);
    this.#announce(slot, before, table.entries[slot], 'write');
  }

  /** Returns the entry that was in `slot`. */
  remove(slot: number, cause: ChangeCause): Entry {
    const before = this.table.entries[slot]!;
    this.table.remove(slot);
    this.#announce(slot, before, undefined, cause);
    return before;
  }

  /** Has the indexes and views read the entry in `slot` again. */
  refresh(slot: number): void {
    const entry = this.table.entries[slot];
    this.#announce(slot, entry, entry, 'write');
  }

  #announce(slot: number, before: Entry | undefined, after: Entry | undefined, cause: ChangeCause): void {
    this.version++;
    if (this.indexes.size > 0 || this.#observers.size > 0) this.#tell({ slot, before, after, cause });
  }

  #tell(change: Change): void {
    this.guard(() => {
      this.indexes.follow(change.slot, change.before, change.after);
      for (const observer of (this.#audience ??= [...this.#observers])) observer.changed(change);
    });
  }
}
