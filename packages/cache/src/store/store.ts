import type { Entry } from '@trl/extractors';
import { IndexRegistry, SlotTable } from '@trl/index';
import type { Change, ChangeCause, SlotChange } from './change.js';
import { EventQueue } from './event-queue.js';
import type { Journal } from './journal.js';

/** Fewer changes than this are never worth building the indexes again. */
const BULK = 1000;

/** @internal Follows the store. It must not throw. */
export interface Observer {
  /** Told of each change, and of each that undoes one, once the indexes are up to date. */
  changed(change: SlotChange): void;
  /** Told when a netted transaction has ended: of its changes, or of undefined if it was undone. */
  ended(changes: readonly Change[] | undefined): void;
}

/** @internal Keeps something for each slot. */
export interface SlotKeeper {
  /** What was in `oldSlots[slot]` is now in `slot`. */
  renumber(oldSlots: readonly number[]): void;
}

/** @internal The entries and their indexes. Every change to a cache goes through `insert`, `replace` or `remove`. */
export class Store {
  readonly table = new SlotTable();
  readonly indexes = new IndexRegistry(this.table);
  readonly events: EventQueue;
  /** Goes up with every change, and with every undoing of one. */
  version = 0;
  /** There is one only while what is written may have to be undone. */
  journal: Journal | undefined = undefined;
  /** There is one only while something listens or views. */
  observer: Observer | undefined = undefined;
  /** There is one only once an entry has had a deadline. It says whether it removed anything. */
  sweeper: { sweep(now?: number): boolean } | undefined = undefined;
  readonly #keepers = new Set<SlotKeeper>();
  #guardDepth = 0;

  constructor(onError: (error: unknown) => void) {
    this.events = new EventQueue(onError);
  }

  /** Whether a user's function may be running in the middle of a query or a write. */
  get isBusy(): boolean {
    return this.#guardDepth > 0;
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

  /** Removes what has expired and delivers the events. Every read and write starts with this. */
  settle(now?: number): void {
    if (this.sweeper !== undefined && !this.isBusy && this.sweeper.sweep(now)) this.conclude();
  }

  /** Ends a write, unless it is part of a larger one: gives memory back, and delivers the events. Slots may change. */
  conclude(): void {
    if (this.events.isHeld) return;
    if (this.table.isSparse) this.#renumber();
    this.events.deliver();
  }

  /** The value for `key`, by a read that counts as no use of it. */
  peek(key: unknown): unknown {
    this.settle();
    const slot = this.table.slotOf(key);
    return slot === undefined ? undefined : this.table.values[slot];
  }

  /** Whether any entry passes `test`. It stops at the first, and does not count as a query. */
  some(test: (entry: Entry) => boolean): boolean {
    this.settle();
    return this.guard(() => this.table.entries.some((entry) => entry !== undefined && test(entry)));
  }

  /** Returns a function that stops it. */
  keepBySlot(keeper: SlotKeeper): () => void {
    this.#keepers.add(keeper);
    return () => void this.#keepers.delete(keeper);
  }

  /** Adds an entry under a key that the store owns and does not have yet. Returns its slot. */
  insert(key: unknown, value: unknown): number {
    const { length } = this.table.entries;
    const slot = this.table.add(key, value);
    this.journal?.note(this.#retract.bind(this, slot, length));
    this.#announce(slot, undefined, 'write');
    return slot;
  }

  /** Gives the entry in `slot` a new value. */
  replace(slot: number, value: unknown): void {
    const before = this.table.entries[slot]!;
    this.table.set(slot, value);
    this.journal?.note(this.#revert.bind(this, slot, before));
    this.#announce(slot, before, 'write');
  }

  remove(slot: number, cause: ChangeCause): void {
    const before = this.table.entries[slot]!;
    if (this.journal) this.table.vacate(slot);
    else this.table.remove(slot);
    this.journal?.note(this.#reoccupy.bind(this, slot, before));
    this.#announce(slot, before, cause);
  }

  /** Has the indexes and views read the entry in `slot` again. */
  refresh(slot: number): void {
    this.#announce(slot, this.table.entries[slot], 'write');
  }

  /** Makes `count` changes. If they outnumber `share` of the entries, they are made first and indexed afterwards. */
  inBulk(count: number, changes: () => void, share = 1): void {
    if (count < BULK || count < this.table.size * share || this.indexes.size === 0) return changes();
    const savepoint = this.journal?.savepoint;
    try {
      this.#unindexed(changes);
    } finally {
      this.journal?.group(savepoint!, (undo) => this.#unindexed(undo));
    }
  }

  #unindexed(changes: () => void): void {
    this.guard(() => this.indexes.rebuildAfter(changes));
  }

  #renumber(): void {
    this.version++;
    this.#unindexed(() => {
      const oldSlots = this.table.renumber();
      for (const keeper of this.#keepers) keeper.renumber(oldSlots);
    });
  }

  #retract(slot: number, length: number): void {
    const entry = this.table.entries[slot];
    this.table.retract(slot, length);
    this.#announce(slot, entry, 'write');
  }

  #revert(slot: number, entry: Entry): void {
    const undone = this.table.entries[slot];
    this.table.setEntry(slot, entry);
    this.#announce(slot, undone, 'write');
  }

  #reoccupy(slot: number, entry: Entry): void {
    this.table.reoccupy(entry);
    this.#announce(slot, undefined, 'write');
  }

  #announce(slot: number, before: Entry | undefined, cause: ChangeCause): void {
    const { entries } = this.table;
    const after = slot < entries.length ? entries[slot] : undefined;
    this.version++;
    this.journal?.changes.push({ slot, before, after, cause });
    if (this.indexes.size === 0 && this.observer === undefined) return;
    this.#guardDepth++;
    try {
      if (this.indexes.size > 0) this.indexes.follow(slot, before, after);
      this.observer?.changed({ slot, before, after, cause });
    } finally {
      this.#guardDepth--;
    }
  }
}
