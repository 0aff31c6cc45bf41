import { randomBytes, randomInt } from 'node:crypto';
import { Refusal, StrayReply, isReply } from '../errors.js';
import type { Settings } from '../options.js';
import { EXCHANGE } from '../scripts/exchange.js';
import { OPEN } from '../scripts/upkeep.js';
import type { Connection } from './connection.js';
import { checkLayout, layoutFields, noticeChannel, partitionKeys, type Layout } from './layout.js';
import { isWrite, type Operation, type Page, type Result, type Row } from './operations.js';
import { retryWithin } from './within.js';

/** A record of a partition's stream. */
export type Change = readonly [op: string, ...Row];

/** How far a process has read a partition. */
export interface Progress {
  /** The ID of the last record it has, or empty. */
  readonly position: string;
  /** Where its load goes on, or empty when it is not loading. */
  readonly bookmark: string;
  /** Texts, one a line, of which each key that it wants has one. Empty if it wants all. */
  readonly sieve: string;
}

/** What a process says in one exchange. */
export interface Question {
  /** Writes take effect at most once for each serial, which must grow from batch to batch. */
  readonly serial: number;
  readonly operations: readonly Operation[];
  /** Undefined for a partition that the process does not follow. */
  readonly progress: Progress | undefined;
  /** The size at which a page of entries or of changes ends. */
  readonly pageBytes: number;
}

/** What Redis says to one exchange. */
export interface Answer {
  readonly results: readonly Result[];
  /** The ID of the last record. */
  readonly head: string;
  /** The ID that `changes` lead up to. It is short of the head when there are more than a page of them. */
  readonly position: string;
  /** Redis's clock. */
  readonly now: number;
  /** How many ms until there is an expired entry for this process to drop. */
  readonly dueIn: number;
  /** Whether the position is not in the stream, so that `page` is the first of a new load. */
  readonly isLost: boolean;
  readonly changes: readonly Change[];
  readonly page: Page | undefined;
}

/** What follows the caller's token in the script's reply. */
type Reply = [
  results: Result[],
  head: string,
  shortOfHead: string,
  now: number,
  dueIn: number,
  isLost: 0 | 1,
  isReplica: 0 | 1,
  missed: Change[],
  written: [op: string, operation: number, deadline: string][],
  page: Page | 0,
];

const NOT_FOLLOWING: Progress = { position: '-', bookmark: '', sieve: '' };

/** One process's dealings with the partitions of one cache. */
export class Exchange {
  readonly layout: Layout;
  /** Names this process in receipts and notices. */
  readonly #writer = randomBytes(12).toString('hex');
  readonly #connection: Connection;
  readonly #fixedArguments: readonly string[];
  readonly #keys: readonly string[][];
  /** By partition, how many attempts got no reply. After each, the server may be another. */
  readonly #losses: number[];
  #hasMetPrimary = false;

  private constructor(connection: Connection, layout: Layout, { streamLength, streamBytes }: Settings) {
    this.layout = layout;
    this.#connection = connection;
    this.#fixedArguments = [...layoutFields(layout), String(streamLength), String(streamBytes)];
    this.#keys = Array.from({ length: layout.partitions }, (_, partition) => partitionKeys(layout.name, partition));
    this.#losses = new Array<number>(layout.partitions).fill(0);
  }

  /** Finds the cache in Redis, or creates it. The first partition settles the layout of all. */
  static async open(connection: Connection, settings: Settings, warn: (error: Error) => void): Promise<Exchange> {
    const keys = partitionKeys(settings.name, 0).slice(0, 1);
    const [fields, policy] = (await retryWithin(
      settings.timeout,
      (signal) => connection.run(OPEN, keys, layoutFields(settings), signal),
      (error) => error instanceof Refusal,
    )) as [string[], string];
    const layout = checkLayout(fields, settings);
    if (policy !== '' && policy !== 'noeviction') {
      const risk = 'so when it is full it may evict parts of a shared cache, and no process would be told';
      warn(new Error(`Redis has the maxmemory-policy ${policy}, ${risk}. Set it to noeviction.`));
    }
    return new Exchange(connection, layout, settings);
  }

  /**
   * What this process's notices about `partition` bear. It changes with each attempt that got no reply, since such a
   * write may still arrive, and its notice is then the only word of it.
   */
  signatureIn(partition: number): string {
    return `${this.#writer}-${this.#losses[partition]}`;
  }

  /** Runs the operations and reads on. `signal` withdraws the exchange if it has not been sent. */
  async send(partition: number, question: Question, signal: AbortSignal): Promise<Answer> {
    const { serial, operations, progress = NOT_FOLLOWING, pageBytes } = question;
    const token = String(randomInt(2 ** 47));
    const args = [
      ...this.#fixedArguments,
      String(pageBytes),
      token,
      this.#writer,
      operations.some(isWrite) ? String(serial) : '',
      noticeChannel(this.layout, partition),
      `${partition} ${this.signatureIn(partition)}`,
      `${this.#connection.renewals}-${this.#losses[partition]}`,
      progress.position,
      progress.bookmark,
      progress.sieve,
    ];
    for (const [op, key = '', value = '', detail = ''] of operations) args.push(op, key, value, detail);
    try {
      const reply = await this.#connection.run(EXCHANGE, this.#keys[partition], args, signal);
      if (!Array.isArray(reply) || reply[0] !== token) throw new StrayReply();
      return this.#read(reply.slice(1) as Reply | [layout: string[]], operations);
    } catch (error) {
      if (!isReply(error)) this.#losses[partition]++;
      throw error;
    }
  }

  #read(reply: Reply | [layout: string[]], operations: readonly Operation[]): Answer {
    if (reply.length === 1) checkLayout(reply[0], this.layout);
    const [results, head, shortOfHead, now, dueIn, isLost, isReplica, changes, written, page] = reply as Reply;
    // A demoted primary still answers reads, but may lack writes that its successor has acknowledged.
    if (isReplica && this.#hasMetPrimary) throw new Error('READONLY The server has become a replica.');
    this.#hasMetPrimary ||= !isReplica;
    for (const [op, index, deadline] of written) {
      const [, key = '', value = ''] = operations[index];
      changes.push([op, key, value, deadline]);
    }
    return {
      results,
      head,
      position: shortOfHead || head,
      now,
      dueIn: dueIn < 0 ? Infinity : dueIn,
      isLost: isLost === 1,
      changes,
      page: page || undefined,
    };
  }
}
