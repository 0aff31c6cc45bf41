import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Codec, EncodedKey } from './codec.js';
import { RedisTimeoutError } from './errors.js';
import type { Result } from './redis/operations.js';
import type { Partition } from './replication/partition.js';
import type { Replica } from './replication/replica.js';

/** A lease lasts as long as the timeout, within these bounds. It is renewed three times in that while. */
const MIN_LEASE_MS = 1000;
const MAX_LEASE_MS = 5000;
const FIRST_WAIT_MS = 5;
const LAST_WAIT_MS = 100;

/** One process's attempt to load a key. */
interface Load {
  readonly key: EncodedKey;
  readonly partition: Partition;
  /** Names it in its lease. */
  readonly holder: string;
  hasStarted: boolean;
}

/**
 * The loads of `getOrLoad`. One process takes a lease on the key, and the others ask again until there is a value or no
 * lease. Any write or removal of the key ends the lease, and without it the loaded value is not stored.
 */
export class Loads {
  readonly #replica: Replica;
  readonly #codec: Codec;
  readonly #leaseMs: number;
  /** By the text of their keys, those that another caller may still join. */
  readonly #open = new Map<string, { readonly load: Load; readonly result: Promise<unknown> }>();

  constructor(replica: Replica, codec: Codec, timeout: number) {
    this.#replica = replica;
    this.#codec = codec;
    this.#leaseMs = Math.min(Math.max(timeout, MIN_LEASE_MS), MAX_LEASE_MS);
  }

  async getOrLoad(key: EncodedKey, loader: () => unknown, ttl: string): Promise<unknown> {
    const partition = this.#replica.partitionFor(key);
    const [found] = await partition.request([['get', key.text]], false);
    if (found !== 0) return this.#codec.valueIn(key.text, found);
    for (let open = this.#open.get(key.text); open; open = this.#open.get(key.text)) {
      // A caller who comes after a write or a removal must not be given what was read before it.
      if (!open.load.hasStarted || (await this.#renew(open.load))) return open.result;
      this.#close(open.load);
    }
    const load: Load = { key, partition, holder: randomUUID(), hasStarted: false };
    const result = this.#run(load, loader, ttl).finally(() => this.#close(load));
    this.#open.set(key.text, { load, result });
    return result;
  }

  async #run(load: Load, loader: () => unknown, ttl: string): Promise<unknown> {
    const found = await this.#lease(load);
    if (found !== 1) return this.#codec.valueIn(load.key.text, found);
    try {
      const value = await this.#whileRenewing(load, loader);
      const newer = await this.#fill(load, value === undefined ? '' : this.#codec.encodeValue(load.key, value), ttl);
      return typeof newer === 'number' ? value : this.#codec.valueIn(load.key.text, newer);
    } catch (error) {
      // The others need not wait for the lease to run out. If Redis cannot be told, they do.
      if (!(error instanceof RedisTimeoutError)) await this.#fill(load, '', '').catch(() => undefined);
      throw error;
    }
  }

  /** 1 once it has the lease, or the value if that comes first. */
  async #lease({ key, partition, holder }: Load): Promise<Result> {
    for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(waitMs * 2, LAST_WAIT_MS)) {
      const [result] = await partition.request([['lease', key.text, holder, String(this.#leaseMs)]], false);
      if (result !== 0) return result;
      await sleep(waitMs);
    }
  }

  async #whileRenewing(load: Load, loader: () => unknown): Promise<unknown> {
    // A renewal that fails shows when the value is to be stored.
    const timer = setInterval(() => void this.#renew(load).catch(() => undefined), this.#leaseMs / 3);
    load.hasStarted = true;
    try {
      return await loader();
    } finally {
      clearInterval(timer);
      this.#close(load);
    }
  }

  /** Says whether the lease still held. */
  async #renew({ key, partition, holder }: Load): Promise<boolean> {
    const [result] = await partition.request([['renew', key.text, holder, String(this.#leaseMs)]], false);
    return result === 1;
  }

  async #fill({ key, partition, holder }: Load, valueText: string, ttl: string): Promise<Result> {
    const [result] = await partition.request([['fill', key.text, valueText, `${holder} ${ttl}`]], valueText !== '');
    return result;
  }

  #close(load: Load): void {
    if (this.#open.get(load.key.text)?.load === load) this.#open.delete(load.key.text);
  }
}
