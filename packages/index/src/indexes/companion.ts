/** A structure that an index keeps beside its inverse. It is told of every value, as the column holds it. */
export interface Companion {
  /** Estimated bytes. */
  readonly units: number;
  /** Takes in `slot`, which now holds `value`. */
  add(slot: number, value: unknown): void;
  /** Lets go of `slot`, given the value and the key that it had. */
  remove(slot: number, value: unknown, key: unknown): void;
}
