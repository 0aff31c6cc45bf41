/** What an index gives for a key that it does not hold. Null is a value like any other. */
export const NO_VALUE: unique symbol = Symbol('NO_VALUE');

/** One way to lay a column out in memory. */
export interface Form {
  /** Estimated bytes, for so many slots. */
  unitsFor(length: number): number;
  get(slot: number): unknown;
  /** Whether `value` could take the place of what is in `slot`, and change nothing. */
  holds(slot: number, value: unknown): boolean;
  /** False, with nothing changed, if this form cannot hold `value`. A slot is at most one past the last. */
  trySet(slot: number, value: unknown): boolean;
  /** Lets go of the slots from `length` on, which hold `NO_VALUE`. */
  truncate(length: number): void;
  /** `compareValues` of what is in `slot`, and `value`. */
  compareAt(slot: number, value: unknown): number;
}

/** `cells`, or a copy of it, with room for `length` slots and not much more. */
export function fitted<T extends Uint16Array | Float64Array>(cells: T, length: number): T {
  if (length <= cells.length && cells.length <= 2 * length + 16) return cells;
  const copy = new (cells.constructor as new (length: number) => T)(length + (length >> 2) + 8);
  copy.set(cells.subarray(0, copy.length));
  return copy;
}
