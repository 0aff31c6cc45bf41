import { compareValues, isObject, valuesEqual } from '@trl/extractors';
import type { Form } from './form.js';

/** A column that holds whatever it is given. */
export class AnyValues implements Form {
  /** By slot. */
  readonly values: unknown[];

  constructor(values: unknown[]) {
    this.values = values;
  }

  unitsFor(length: number): number {
    return length * 8;
  }

  get(slot: number): unknown {
    return this.values[slot];
  }

  holds(slot: number, value: unknown): boolean {
    const held = this.values[slot];
    if (typeof value === 'string') return held === value;
    return isObject(value) ? isObject(held) && valuesEqual(held, value) : Object.is(held, value);
  }

  trySet(slot: number, value: unknown): boolean {
    this.values[slot] = value;
    return true;
  }

  truncate(length: number): void {
    this.values.length = length;
  }

  compareAt(slot: number, value: unknown): number {
    return compareValues(this.values[slot], value);
  }
}
