import { compareValues } from '@trl/extractors';
import { NO_VALUE, fitted, type Form } from './form.js';

const MOST_CODES = 0xffff;
const FEW = 256;
/** Beyond `FEW` values, each must stand for this many slots on average, or the dictionary outweighs what it saves. */
const SLOTS_FOR_A_CODE = 16;

/** A column of few distinct primitives: a small code for each slot, and what each code stands for. */
export class Codes implements Form {
  /** By slot. */
  codes: Uint16Array;
  /** By code. Code 0, and any that is not in use, stands for `NO_VALUE`. */
  readonly dictionary: unknown[] = [NO_VALUE];
  /** By code, how many slots have it. */
  readonly uses = [0];
  readonly #codeByValue = new Map<unknown, number>();
  readonly #freed: number[] = [];

  constructor(length: number) {
    this.codes = new Uint16Array(length);
  }

  unitsFor(length: number): number {
    return length * 2 + this.#codeByValue.size * 56;
  }

  get(slot: number): unknown {
    return this.dictionary[this.codes[slot]];
  }

  holds(slot: number, value: unknown): boolean {
    const held = this.dictionary[this.codes[slot]];
    return typeof value === 'string' ? held === value : Object.is(held, value);
  }

  trySet(slot: number, value: unknown): boolean {
    const code = value === NO_VALUE ? 0 : this.#codeFor(value);
    if (code < 0) return false;
    if (slot >= this.codes.length) this.codes = fitted(this.codes, slot + 1);
    const old = this.codes[slot];
    this.codes[slot] = code;
    if (code !== 0) this.uses[code]++;
    if (old !== 0 && --this.uses[old] === 0) this.#free(old);
    return true;
  }

  truncate(length: number): void {
    this.codes = fitted(this.codes, length);
  }

  compareAt(slot: number, value: unknown): number {
    return compareValues(this.dictionary[this.codes[slot]], value);
  }

  /** Negative if there can be none. Values with different codes are never equal, and those with one code are the same. */
  #codeFor(value: unknown): number {
    if (typeof value === 'number' ? Object.is(value, -0) : !isLabel(value)) return -1;
    let code = this.#codeByValue.get(value);
    if (code !== undefined) return code;
    if (this.#codeByValue.size >= Math.min(MOST_CODES, Math.max(FEW, this.codes.length / SLOTS_FOR_A_CODE))) return -1;
    code = this.#freed.pop() ?? this.dictionary.length;
    this.dictionary[code] = value;
    this.uses[code] = 0;
    this.#codeByValue.set(value, code);
    return code;
  }

  #free(code: number): void {
    this.#codeByValue.delete(this.dictionary[code]);
    this.dictionary[code] = NO_VALUE;
    this.#freed.push(code);
  }
}

function isLabel(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}
