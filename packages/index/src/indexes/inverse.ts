import type { Slots } from '../slots/slots.js';
import type { ValueRange } from '../value-range.js';

/** An inverse index: the slots that hold each value. */
export interface Inverse {
  /** How many values there are. */
  readonly distinctCount: number;
  /** Estimated bytes. */
  readonly units: number;
  slotsOf(value: unknown): Slots;
  /** Takes in `slot`, which holds `value`. */
  add(slot: number, value: unknown): void;
  /** Lets go of `slot`, given the value and the key that it had. */
  remove(slot: number, value: unknown, key: unknown): void;
  /** Visits each value. Those outside `range` may be left out. */
  forEach(visit: (slots: Slots, value: unknown) => void, range?: ValueRange): void;
}
