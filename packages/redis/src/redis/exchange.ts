import { randomBytes, randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../errors.js';
import type { Settings } from '../options.js';
import type { Connection } from './connection.js';
import { DEFAULT_PARTITIONS, checkLayout, noticeChannel, redisKey } from './layout.js';
import { EXCHANGE, OPEN } from './scripts.js';
import { within } from './within.js';

/** One thing to do in a partition. Keys and values are TRL, and an empty text stands for none. */
export type Operation =
  | readonly [op: 'put', key: string, value: string, ttl: string]
  | readonly [op: 'swap', key: string, value: string, expectedDigest: string]
  | readonly [op: 'get' | 'remove', key: string]
  | readonly [op: 'page', bookmark: string]
  | readonly [op: 'clear' | 'skip'];

/** A value in Redis, and the digest by which a `swap` says that it expects it. */
export type Found = readonly [value: string, digest: string];

/** An entry in Redis. Its deadline is on Redis's clock. */
export type Row = readonly [key: string, value: string, deadline: string];

/** Some entries of a partition, and where to go on: an empty bookmark after the last page. */
export type Page = readonly [bookmark: string, rows: readonly Row[]];

/** 1 for a write that took effect. A `get`, and a `swap` that lost, give what is there. 0 is for nothing. */
export type Result = 0 | 1 | Found | Page;

/** A record of a partition's stream. */
export type Change = readonly [op: string, ...Row];

/** How far a process has read a partition. */
export interface Progress {
  /** The ID of the last record it has, or empty. */
  readonly position: string;
  /** Where its load goes on, or empty when it is not loading. */
  readonly bookmark: string;
}

/** What Redis says to one exchange. */
export interface Answer {
  readonly results: readonly Result[];
  /** The ID of the last record. */
  readonly head: string;
  /** Redis's clock. */
  readonly now: number;
  /** Whether the position is not in the stream, so that `page` is the first of a new load. */
  readonly isLost: boolean;
  /** Whether more may have expired than one exchange drops. */
  readonly hasMoreDue: boolean;
  /** Every record after the position. */
  readonly changes: readonly Change[];
  readonly page: Page | undefined;
}

type Reply = [string[], Result[], string, number, 0 | 1, 0 | 1, Change[], Page | 0];

/** The bookmark of a partition's first page. */
export const FIRST_PAGE = 'start';

const OPEN_RETRY_MS = 50;

/** Whether `operation` may change the partition. */
export function isWrite([op]: Operation): boolean {
  return op !== 'get' && op !== 'page' && op !== 'skip';
}

/** One process's dealings with the partitions of one cache. */
export class Exchange {
  readonly partitions: number;
  /** Names this process in receipts and notices. */
  readonly writer = randomBytes(12).toString('hex');
  readonly #connection: Connection;
  readonly #settings: Settings;
  #failures = 0;

  private constructor(connection: Connection, settings: Settings, partitions: number) {
    this.#connection = connection;
    this.#settings = settings;
    this.partitions = partitions;
  }

  /** Finds the cache in Redis, or creates it. The first partition settles how many there are. */
  static async open(connection: Connection, settings: Settings): Promise<Exchange> {
    const { name, partitions, timeout } = settings;
    const keys = [redisKey(name, 0, 'layout')];
    const layout = await within(timeout, async (signal, noteFailure) => {
      for (;;) {
        try {
          return await connection.run(OPEN, keys, [String(partitions ?? DEFAULT_PARTITIONS)], signal);
        } catch (error) {
          if (error instanceof Refusal) throw error;
          noteFailure(error);
          await sleep(OPEN_RETRY_MS, undefined, { signal });
        }
      }
    });
    return new Exchange(connection, settings, checkLayout(name, layout as string[], partitions));
  }

  /**
   * Runs `operations` and reads on from `progress`. Writes take effect at most once for each `serial`, which must
   * grow from batch to batch. `signal` withdraws the exchange if it has not been sent.
   */
  async send(
    partition: number,
    serial: number,
    operations: readonly Operation[],
    { position, bookmark }: Progress,
    signal: AbortSignal,
  ): Promise<Answer> {
    const { name, streamLength } = this.#settings;
    const parts = ['layout', 'entries', 'changes', 'deadlines', `receipt:${this.writer}`];
    const keys = parts.map((part) => redisKey(name, partition, part));
    const args = [
      String(this.partitions),
      String(streamLength),
      String(randomInt(2 ** 47)),
      operations.some(isWrite) ? String(serial) : '',
      noticeChannel(name),
      `${partition} ${this.writer}`,
      position,
      bookmark,
      `attempt-${this.#failures}`,
    ];
    for (const [op, key = '', value = '', detail = ''] of operations) args.push(op, key, value, detail);
    try {
      return this.#read((await this.#connection.run(EXCHANGE, keys, args, signal)) as Reply);
    } catch (error) {
      this.#failures++;
      throw error;
    }
  }

  #read([layout, results, head, now, isLost, hasMoreDue, changes, page]: Reply): Answer {
    checkLayout(this.#settings.name, layout, this.partitions);
    return { results, head, now, isLost: isLost === 1, hasMoreDue: hasMoreDue === 1, changes, page: page || undefined };
  }
}
