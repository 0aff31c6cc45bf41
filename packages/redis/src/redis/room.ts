import { SHED } from '../scripts/upkeep.js';
import type { Connection } from './connection.js';
import { partitionKeys, type Layout } from './layout.js';
import { within } from './within.js';

/** What all the streams together keep, so that processes which are up to date need not reload. */
const KEPT_BYTES = 500_000;
/** How long to take it that there is nothing to free, after finding so. */
const RESPITE_MS = 1000;

/** Frees memory in a full Redis by trimming the cache's streams, since entries matter more than their history. */
export class Room {
  readonly #connection: Connection;
  readonly #layout: Layout;
  readonly #timeout: number;
  #making: Promise<boolean> | undefined = undefined;
  #failedAt = -Infinity;

  constructor(connection: Connection, layout: Layout, timeout: number) {
    this.#connection = connection;
    this.#layout = layout;
    this.#timeout = timeout;
  }

  /** Says whether anything was freed. */
  async make(): Promise<boolean> {
    if (performance.now() - this.#failedAt < RESPITE_MS) return false;
    return (this.#making ??= this.#trimStreams().finally(() => (this.#making = undefined)));
  }

  async #trimStreams(): Promise<boolean> {
    const { name, partitions } = this.#layout;
    const args = [String(Math.ceil(KEPT_BYTES / partitions))];
    let hasFreed = false;
    const trim = async (partition: number): Promise<void> => {
      if ((await this.#connection.run(SHED, partitionKeys(name, partition), args)) !== 0) hasFreed = true;
    };
    const trims = Array.from({ length: partitions }, (_, partition) => trim(partition));
    // A node that is out of reach is not the one that is full.
    await within(this.#timeout / 2, () => Promise.allSettled(trims)).catch(() => undefined);
    if (!hasFreed) this.#failedAt = performance.now();
    return hasFreed;
  }
}
