import { compareValues } from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { NO_VALUE, fitted, type Form } from './form.js';

/** A column of numbers, or of Dates as their times. */
export class Doubles implements Form {
  /** By slot. `NaN` stands for null or `NO_VALUE`, so a column with a real one takes another form. */
  doubles: Float64Array;
  readonly areDates: boolean;
  readonly #nulls = new Bitset();

  constructor(length: number, areDates: boolean) {
    this.doubles = new Float64Array(length);
    this.areDates = areDates;
  }

  /** The double that would stand for `value` here, or `NaN` if it is of another kind. */
  doubleOf(value: unknown): number {
    if (this.areDates) return value instanceof Date ? value.getTime() : NaN;
    return typeof value === 'number' ? value : NaN;
  }

  unitsFor(length: number): number {
    return length * 8;
  }

  get(slot: number): unknown {
    const double = this.doubles[slot];
    if (double !== double) return this.#nulls.has(slot) ? null : NO_VALUE;
    return this.areDates ? new Date(double) : double;
  }

  holds(slot: number, value: unknown): boolean {
    const double = this.doubles[slot];
    return double === double ? Object.is(double, this.doubleOf(value)) : this.get(slot) === value;
  }

  trySet(slot: number, value: unknown): boolean {
    const double = this.doubleOf(value);
    if (double !== double && value !== null && value !== NO_VALUE) return false;
    if (slot >= this.doubles.length) this.doubles = fitted(this.doubles, slot + 1);
    this.doubles[slot] = double;
    if (value === null) this.#nulls.add(slot);
    else this.#nulls.delete(slot);
    return true;
  }

  truncate(length: number): void {
    this.doubles = fitted(this.doubles, length);
    if (this.#nulls.capacity > this.doubles.length + 32) this.#nulls.resize(length);
  }

  compareAt(slot: number, value: unknown): number {
    const ours = this.doubles[slot];
    const theirs = this.doubleOf(value);
    return ours < theirs ? -1 : ours > theirs ? 1 : ours === theirs ? 0 : compareValues(this.get(slot), value);
  }
}
