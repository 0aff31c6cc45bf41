import { isCollection } from '@trl/extractors';
import { TextIndex } from '../text/text-index.js';
import { SortedElements } from './sorted-elements.js';

/** What an ordered or a text index keeps of the elements of its arrays and Sets, beyond which slots hold each. */
export class ElementIndex {
  readonly sorted: SortedElements | undefined;
  readonly text: TextIndex | undefined;

  constructor({ ordered, text }: { readonly ordered: boolean; readonly text: boolean }) {
    this.sorted = ordered ? new SortedElements() : undefined;
    this.text = text ? new TextIndex() : undefined;
  }

  /** Estimated bytes. */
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

  /** Gives back the spare room that adding many values has left. */
  pack(): void {
    this.text?.pack();
  }
}
