import { isCollection } from '@trl/extractors';
import type { IndexTraits } from '../index-options.js';
import type { Companion } from '../indexes/companion.js';
import type { Bitset } from '../slots/bitset.js';
import { TextIndex } from '../text/text-index.js';
import { SortedElements } from './sorted-elements.js';

/** What an ordered or a text index keeps of the elements of its arrays and Sets, beyond which slots hold each. */
export class ElementIndex implements Companion {
  readonly sorted: SortedElements | undefined;
  readonly text: TextIndex | undefined;

  /** Posts the collections among `values`, which are by slot, and all of which are in `slots`. */
  constructor({ ordered, text }: IndexTraits, values: readonly unknown[], slots: Bitset) {
    this.sorted = ordered ? new SortedElements() : undefined;
    this.text = text ? new TextIndex() : undefined;
    for (const slot of slots.toArray()) this.add(slot, values[slot]);
    this.text?.pack();
  }

  get units(): number {
    return (this.sorted?.units ?? 0) + (this.text?.units ?? 0);
  }

  /** Posts `slot` under the elements of `value`, if that is a collection. It must be the index's own copy. */
  add(slot: number, value: unknown): void {
    if (!isCollection(value)) return;
    for (const element of value) {
      this.sorted?.add(slot, element);
      this.text?.add(slot, element);
    }
  }

  remove(slot: number, value: unknown): void {
    if (!isCollection(value)) return;
    for (const element of value) {
      this.sorted?.remove(slot, element);
      this.text?.remove(slot, element);
    }
  }
}
