import type { Change, Observer, Store } from '../store/store.js';

/** Keeps the slots in the order of their last use, and evicts the least recently used past a bound. */
export class Recency implements Observer {
  evictions = 0;
  readonly #store: Store;
  readonly #maxEntries: number;
  /** A ring of links. Slot `s` is link `s + 1`, and link 0 stands between the newest and the oldest. */
  readonly #newer = [0];
  readonly #older = [0];

  constructor(store: Store, maxEntries: number) {
    this.#store = store;
    this.#maxEntries = maxEntries;
    store.observe(this);
  }

  /** A read from inside an extractor or a filter is no use, or an index would change what is evicted. */
  touch(slot: number): void {
    if (this.#store.isBusy) return;
    this.#unlink(slot + 1);
    this.#append(slot + 1);
  }

  changed({ slot, before, after }: Change): void {
    if (before === after) return;
    if (before) this.#unlink(slot + 1);
    if (after) this.#append(slot + 1);
    const links = this.#store.table.entries.length + 1;
    if (links < this.#newer.length) this.#newer.length = this.#older.length = links;
  }

  /** The slots, from the least recently used. */
  oldestFirst(): number[] {
    const slots: number[] = [];
    for (let link = this.#newer[0]; link !== 0; link = this.#newer[link]) slots.push(link - 1);
    return slots;
  }

  evictExcess(): void {
    while (this.#store.table.size > this.#maxEntries) {
      this.evictions++;
      this.#store.remove(this.#newer[0] - 1, 'evicted');
    }
  }

  #unlink(link: number): void {
    this.#newer[this.#older[link]] = this.#newer[link];
    this.#older[this.#newer[link]] = this.#older[link];
  }

  #append(link: number): void {
    const newest = this.#older[0];
    this.#older[link] = newest;
    this.#newer[link] = 0;
    this.#newer[newest] = link;
    this.#older[0] = link;
  }
}
