import type { Notices } from '../redis/notices.js';
import { POLL_MS } from './freshness.js';
import type { Partition } from './partition.js';

/** How many partitions a round polls while notices can be relied on. */
const FEW = 16;

/**
 * Asks for the news that no notice brings: that a node is gone or has lost data, or the writes of a process that may
 * not publish. Each round polls a few partitions in turn. At any sign of such news, it polls them all.
 */
export class Poller {
  readonly #partitions: readonly Partition[];
  readonly #notices: Notices | undefined;
  /** Where the last round found each partition that it polled, unless a change to it has been announced since. */
  readonly #quiet = new Map<number, string | undefined>();
  #next = 0;
  #roundAt = performance.now();
  #isSuspicious = false;

  constructor(partitions: readonly Partition[], notices: Notices | undefined) {
    this.#partitions = partitions;
    this.#notices = notices;
  }

  /** A notice has come, from this process or another. */
  announced(partition: number): void {
    this.#quiet.delete(partition);
  }

  /** Makes the next round poll every partition. */
  suspect(): void {
    this.#isSuspicious = true;
  }

  /** Runs a round if one is due, and says whether it was. */
  tick(): boolean {
    if (performance.now() - this.#roundAt < POLL_MS) return false;
    this.#roundAt = performance.now();
    const partitions = this.#partitions;
    const isCalm = this.#notices?.areArriving && !this.#isSuspicious && !partitions.some((p) => this.#isAmiss(p));
    this.#isSuspicious = false;
    this.#quiet.clear();
    for (let left = Math.min(isCalm ? FEW : Infinity, partitions.length); left > 0; left--) {
      const partition = partitions[this.#next++ % partitions.length];
      if (!partition.isIdle) continue;
      this.#quiet.set(partition.index, partition.position);
      partition.wake();
    }
    this.#notices?.check(() => {
      if (!isCalm || this.#isSuspicious) return;
      // Had one of these changed, its notice would have come by now.
      for (const partition of partitions) if (partition.isIdle) partition.freshness.confirm();
    });
    return true;
  }

  #isAmiss({ index, position, freshness }: Partition): boolean {
    return freshness.isStale || (this.#quiet.has(index) && this.#quiet.get(index) !== position);
  }
}
