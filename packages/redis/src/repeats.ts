import type { Page } from './redis/operations.js';

/** It remembers at least this many keys, and at most twice as many. */
const REMEMBERED = 2000;
/** Up to this factor, the buckets that merge into one have held a few dozen keys at most. */
const MAX_SHRINKAGE = 4;

/**
 * Knows the keys that a scan of one partition gives again, in constant memory. HSCAN repeats a key only when the hash
 * has shrunk, and then only from the buckets that merged into the one at its cursor, which it has just been through.
 */
export class Repeats {
  #recent = new Set<string>();
  #earlier = new Set<string>();
  #hasForgotten = false;
  #greatestSize = 0;

  /** Whether `has` can be trusted for the keys of the next page. */
  canTellIn([, rows, isFirst, size]: Page): boolean {
    this.#greatestSize = Math.max(this.#greatestSize, size);
    // On another server, the scan starts again and meets the keys in another order.
    if (isFirst && this.#recent.size + this.#earlier.size > 0) return false;
    return !this.#hasForgotten || rows.length === 0 || size * MAX_SHRINKAGE >= this.#greatestSize;
  }

  has(key: string): boolean {
    return this.#recent.has(key) || this.#earlier.has(key);
  }

  add(key: string): void {
    if (this.#recent.add(key).size < REMEMBERED) return;
    this.#hasForgotten = this.#earlier.size > 0;
    this.#earlier = this.#recent;
    this.#recent = new Set();
  }
}
