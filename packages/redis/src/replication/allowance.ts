const TOTAL_BYTES = 1_000_000;
const LEAST_BYTES = 32_000;

/**
 * How large a page each partition may ask for. They share connections, and Redis drops one whose unread replies pass
 * its output limit, so together they ask for about a megabyte at a time.
 */
export class Allowance {
  readonly #granted = new Map<number, number>();
  readonly #behind = new Set<number>();

  /** The partition has something to ask. */
  enter(partition: number): void {
    this.#granted.set(partition, 0);
  }

  leave(partition: number): void {
    this.#granted.delete(partition);
    this.#behind.delete(partition);
  }

  /** An even share at first. Most partitions need far less, so one that `isBehind` grows into what they leave. */
  grant(partition: number, isBehind: boolean): number {
    if (isBehind) this.#behind.add(partition);
    else this.#behind.delete(partition);
    const grown = isBehind ? Math.min(2 * (this.#granted.get(partition) ?? 0), TOTAL_BYTES / this.#behind.size) : 0;
    const bytes = Math.ceil(Math.max(LEAST_BYTES, TOTAL_BYTES / this.#granted.size, grown));
    this.#granted.set(partition, bytes);
    return bytes;
  }
}
