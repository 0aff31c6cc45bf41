/**
 * What was extracted for each slot, or `NO_VALUE`. It holds stand-ins, which compare as the stored values do and cannot
 * be changed in place.
 */
export interface ForwardIndex {
  readonly length: number;
  /** Estimated bytes. */
  readonly units: number;
  valueAt(slot: number): unknown;
  /** The stored value itself, which users may be shown; undefined if only a stand-in is here, or nothing. */
  verbatimAt(slot: number): unknown;
  /** Whether `set` would change nothing. */
  holds(slot: number, value: unknown, stored: unknown): boolean;
  /** Has `value` stand for `stored`. A slot is at most one past the last. */
  set(slot: number, value: unknown, stored: unknown): void;
  /** Lets go of the slots from `length` on, which hold `NO_VALUE`. */
  truncate(length: number): void;
  /** Compares the value in `slot` with `value`, in the natural order. */
  compareAt(slot: number, value: unknown): number;
  /** `slots`, by value and then by key. It may be the same array. */
  sort(slots: number[], keys: unknown[]): number[];
}
