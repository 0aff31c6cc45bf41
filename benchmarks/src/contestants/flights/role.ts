import type { Groups } from '../roles.js';

export type Quantity = 'delay' | 'distance';

/** From `load(share)`: that share of the flights. */
export interface FlightStore {
  averageByOrigin: (field: Quantity) => Groups | Promise<Groups>;
  max: (field: Quantity) => unknown;
}
