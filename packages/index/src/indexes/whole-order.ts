import { compareValues, withNullsFirst, type Comparator } from '@trl/extractors';
import type { ForwardIndex } from '../columns/forward-index.js';
import type { Companion } from './companion.js';
import { SortedSlots } from './sorted-slots.js';

/**
 * An index's slots in an order that its inverse does not have: a user's comparator's, or that of whole arrays. A value
 * that cannot be placed must not fail a write or spoil a result, so the order is then given up, and queries sort.
 */
export class WholeOrder implements Companion {
  readonly #canPlace: (slot: number) => boolean;
  #sorted: SortedSlots | undefined;
  #isGivenUp = false;

  constructor(
    column: ForwardIndex,
    keys: readonly unknown[],
    slots: number[],
    comparator: Comparator | undefined,
    canPlace: (slot: number) => boolean,
  ) {
    const compare = withNullsFirst((a, b) => {
      const order = Number((comparator ?? compareValues)(a, b));
      // A value that gives NaN ties with everything, and so misplaces others, even for a query that leaves it out.
      if (order !== order) this.#isGivenUp = true;
      return order;
    });
    const compareAt = (slot: number, value: unknown): number => compare(column.valueAt(slot), value);
    this.#canPlace = canPlace;
    this.#isGivenUp = !slots.every(canPlace);
    this.#attempt(() => {
      slots.sort((a, b) => compareAt(a, column.valueAt(b)) || compareValues(keys[a], keys[b]));
      this.#sorted = new SortedSlots({ valueAt: (slot) => column.valueAt(slot), compareAt }, keys, compare, slots);
    });
  }

  /** Undefined once given up. */
  get sorted(): SortedSlots | undefined {
    return this.#isGivenUp ? undefined : this.#sorted;
  }

  get units(): number {
    return this.sorted?.units ?? 0;
  }

  add(slot: number, value: unknown): void {
    this.#isGivenUp ||= !this.#canPlace(slot);
    this.#attempt(() => this.#sorted!.add(slot, value));
  }

  remove(slot: number, value: unknown, key: unknown): void {
    this.#attempt(() => this.#sorted!.remove(slot, value, key));
  }

  #attempt(work: () => void): void {
    try {
      if (!this.#isGivenUp) work();
    } catch {
      this.#isGivenUp = true;
    }
    if (this.#isGivenUp) this.#sorted = undefined;
  }
}
