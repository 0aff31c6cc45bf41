import { withNullsFirst, type Comparator } from '@trl/extractors';
import type { SortedSlots } from './sorted-slots.js';

/**
 * An index's slots in the order of a user's comparator. A comparator that throws or contradicts itself must not fail a
 * write or spoil a result, so the order is then given up, and queries sort.
 */
export class CustomOrder {
  #sorted: SortedSlots | undefined;
  #isGivenUp = false;

  constructor(comparator: Comparator, sort: (compare: Comparator<unknown>) => SortedSlots) {
    const compare = withNullsFirst((a, b) => {
      const order = Number(comparator(a, b));
      // A value that gives NaN ties with everything, and so misplaces others, even for a query that leaves it out.
      if (order !== order) this.#isGivenUp = true;
      return order;
    });
    this.#attempt(() => (this.#sorted = sort(compare)));
  }

  /** Undefined once given up. */
  get sorted(): SortedSlots | undefined {
    return this.#isGivenUp ? undefined : this.#sorted;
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
      this.#isGivenUp = true;
    }
    if (this.#isGivenUp) this.#sorted = undefined;
  }
}
