import { isObject } from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { AnyValues } from './any-values.js';
import { sortNaturally } from './bulk-sort.js';
import { Codes } from './codes.js';
import { Doubles } from './doubles.js';
import { NO_VALUE, type Form } from './form.js';
import type { ForwardIndex } from './forward-index.js';

const SOONEST_REVIEW = 16;

/**
 * One value for each slot, in the tightest form that holds them all. A value that does not fit turns it into the general
 * form, and it looks for a better one again after as many writes as it has slots.
 */
export class Column implements ForwardIndex {
  form: Codes | Doubles | AnyValues;
  length: number;
  /** The slots where a primitive stands for an instance, such as a number for a decimal. */
  readonly disguised = new Bitset();
  readonly #isOrdered: boolean;
  #writesToReview: number;

  /** Takes `values`, which stand for `stored`, for its own. */
  constructor(values: unknown[], stored: readonly unknown[], isOrdered: boolean) {
    this.length = values.length;
    this.#isOrdered = isOrdered;
    this.#writesToReview = Math.max(values.length, SOONEST_REVIEW);
    this.form = values.length === 0 ? new AnyValues(values) : bestForm(values, isOrdered);
    for (let slot = 0; slot < values.length; slot++)
      if (isDisguise(values[slot], stored[slot])) this.disguised.add(slot);
  }

  get units(): number {
    return this.form.unitsFor(this.length);
  }

  valueAt(slot: number): unknown {
    return this.form.get(slot);
  }

  verbatimAt(slot: number): unknown {
    const { form } = this;
    if (form instanceof Doubles && form.areDates) return undefined;
    const value = form.get(slot);
    return value === NO_VALUE || isObject(value) || this.disguised.has(slot) ? undefined : value;
  }

  holds(slot: number, value: unknown, stored: unknown): boolean {
    return this.form.holds(slot, value) && this.disguised.has(slot) === isDisguise(value, stored);
  }

  set(slot: number, value: unknown, stored: unknown): void {
    if (!this.form.trySet(slot, value)) this.#generalise().trySet(slot, value);
    if (slot === this.length) this.length++;
    if (isDisguise(value, stored)) this.disguised.add(slot);
    else this.disguised.delete(slot);
    if (this.form instanceof AnyValues && --this.#writesToReview < 0) {
      this.#writesToReview = Math.max(this.length, SOONEST_REVIEW);
      this.form = bestForm(this.form.values, this.#isOrdered);
    }
  }

  truncate(length: number): void {
    this.form.truncate((this.length = length));
  }

  compareAt(slot: number, value: unknown): number {
    return this.form.compareAt(slot, value);
  }

  sort(slots: number[], keys: unknown[]): number[] {
    return sortNaturally(slots, [this.form, new AnyValues(keys)]);
  }

  #generalise(): AnyValues {
    const { form, length } = this;
    const values = new Array<unknown>(length).fill(NO_VALUE);
    for (let slot = 0; slot < length; slot++) values[slot] = form.get(slot);
    this.#writesToReview = Math.max(length, SOONEST_REVIEW);
    return (this.form = new AnyValues(values));
  }
}

function isDisguise(value: unknown, stored: unknown): boolean {
  return isObject(stored) && !isObject(value) && value !== NO_VALUE;
}

/** What is ordered is mostly compared and added up, which suits doubles. The rest is mostly grouped, which suits codes. */
function bestForm(values: unknown[], isOrdered: boolean): Codes | Doubles | AnyValues {
  const filled = <F extends Form>(form: F): F | undefined => {
    for (let slot = 0; slot < values.length; slot++) if (!form.trySet(slot, values[slot])) return undefined;
    return form;
  };
  const first = values.find((value) => value !== null && value !== NO_VALUE) ?? 0;
  const areDates = first instanceof Date;
  const doubles = (): Doubles | undefined =>
    areDates || typeof first === 'number' ? filled(new Doubles(values.length, areDates)) : undefined;
  const codes = (): Codes | undefined => (isObject(first) ? undefined : filled(new Codes(values.length)));
  return (isOrdered ? (doubles() ?? codes()) : (codes() ?? doubles())) ?? new AnyValues(values);
}
