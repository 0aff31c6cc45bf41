import type { SortedSlots } from './sorted-slots.js';

/**
 * An index's slots in the order of a user's comparator. A comparator that throws or contradicts itself must not fail a
 * write or spoil a result, so the order is then given up, and queries sort.
 */
export class CustomOrder {
  /** Undefined once given up. */
  sorted: SortedSlots | undefined;

  constructor(sort: () => SortedSlots) {
    this.#attempt(() => (this.sorted = sort()));
  }

  add(slot: number, value: unknown): void {
    this.#attempt(() => this.sorted?.add(slot, value));
  }

  remove(slot: number, value: unknown, key: unknown): void {
    this.#attempt(() => this.sorted?.remove(slot, value, key));
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch {
      this.sorted = undefined;
    }
  }
}
