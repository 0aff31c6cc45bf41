import { ValueMap } from '@trl/extractors';
import { postingBytes, toPosting, withSlot, withoutSlot, type Posting } from '../slots/posting.js';
import { NO_SLOTS, type Slots } from '../slots/slots.js';
import type { Inverse } from './inverse.js';

/** An inverse index with no order: a posting for each value. */
export class Postings implements Inverse {
  readonly #byValue = new ValueMap<Posting>();

  /** Posts `slots`, which ascend, under their `values`. */
  constructor(values: readonly unknown[] = [], slots: readonly number[] = []) {
    const byValue = this.#byValue;
    for (const slot of slots) {
      const group = byValue.get(values[slot]) as number | number[] | undefined;
      if (typeof group === 'object') group.push(slot);
      else byValue.set(values[slot], group === undefined ? slot : [group, slot]);
    }
    byValue.forEach((group, value) => Array.isArray(group) && byValue.set(value, toPosting(group)));
  }

  get distinctCount(): number {
    return this.#byValue.size;
  }

  get units(): number {
    let bytes = 0;
    this.#byValue.forEach((posting) => (bytes += 48 + postingBytes(posting)));
    return bytes;
  }

  slotsOf(value: unknown): Slots {
    return this.#byValue.get(value) ?? NO_SLOTS;
  }

  add(slot: number, value: unknown): void {
    const before = this.#byValue.get(value);
    const after = before === undefined ? slot : withSlot(before, slot);
    if (after !== before) this.#byValue.set(value, after);
  }

  remove(slot: number, value: unknown): void {
    const before = this.#byValue.get(value);
    const after = before === undefined ? undefined : withoutSlot(before, slot);
    if (after === undefined) this.#byValue.delete(value);
    else if (after !== before) this.#byValue.set(value, after);
  }

  forEach(visit: (slots: Slots, value: unknown) => void): void {
    this.#byValue.forEach(visit);
  }
}
