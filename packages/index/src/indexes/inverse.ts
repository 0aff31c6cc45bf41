import type { Slots } from '../slots/slots.js';
import type { ValueRange } from '../value-range.js';

/** An inverse index: the slots that hold each value. */
export interface Inverse {
  /** How many values there are. */
  readonly distinctCount: number;
  /** Estimated bytes. */
  readonly units: number;
  slotsOf(value: unknown): Slots;
  /** Takes in `slot`, which holds `value` under `key`. */
  add(slot: number, value: unknown, key: unknown): void;
  /** Lets go of `slot`, given what it was added with. */
  remove(slot: number, value: unknown, key: unknown): void;
  /** Visits each value. Those outside `range` may be left out. */
  forEach(visit: (slots: Slots, value: unknown) => void, range?: ValueRange): void;
}
