import { randomInt } from 'node:crypto';
import type { EncodedKey } from '../codec.js';
import type { Settings } from '../options.js';
import { Placement } from '../placement.js';
import { Connection } from '../redis/connection.js';
import { Exchange } from '../redis/exchange.js';
import { noticeChannel, partitionKeys } from '../redis/layout.js';
import { Notices } from '../redis/notices.js';
import { Room } from '../redis/room.js';
import { Allowance } from './allowance.js';
import { Follower } from './follower.js';
import { Line } from './line.js';
import type { LocalCopy } from './local-copy.js';
import { Partition, type PartitionContext } from './partition.js';
import { Poller } from './poller.js';

const MAX_TICK_MS = 100;
const MIN_TIMEOUT_TICKS = 10;
/** After two seconds of silence, or half the timeout, another connection is tried. */
const MAX_SILENCE_TICKS = 20;

/** Keeps a local copy in step with Redis: owns the connections, the partitions and the timer that drives them. */
export class Replica {
  readonly placement: Placement;
  readonly partitions: readonly Partition[];
  /** Those that the copy holds something of. A process without a copy watches one, to know whether Redis is there. */
  readonly #watched: readonly Partition[];
  readonly #connection: Connection;
  readonly #context: PartitionContext;
  readonly #notices: Notices | undefined;
  readonly #poller: Poller;
  readonly #timer: NodeJS.Timeout;

  private constructor(connection: Connection, exchange: Exchange, local: LocalCopy, { hold, timeout }: Settings) {
    this.#connection = connection;
    this.#context = this.#makeContext(exchange, local, timeout);
    this.placement = new Placement(exchange.layout);
    const held = this.placement.sharesOf(hold);
    this.partitions = Array.from({ length: exchange.layout.partitions }, (_, index) => {
      const follower = held.has(index) ? new Follower(index, held.get(index)!, local) : undefined;
      return new Partition(index, follower, this.#context);
    });
    this.#watched = this.partitions.filter(({ index }) => (held.size > 0 ? held.has(index) : index === 0));
    this.#notices = held.size > 0 ? this.#listen(local) : undefined;
    this.#poller = new Poller(this.#watched, this.#notices);
    this.#timer = setInterval(() => this.#tick(), timeout / this.#context.timeoutTicks);
    connection.onRenewed = () => {
      for (const { patience } of this.partitions) patience.renewed();
      this.#notices?.restart();
    };
  }

  /** Connects and loads `local`. If that fails, nothing is left open. */
  static async start(local: LocalCopy, settings: Settings): Promise<Replica> {
    const connection = await Connection.open(settings);
    let replica: Replica | undefined;
    try {
      const exchange = await Exchange.open(connection, settings, (error) => local.report(error));
      replica = new Replica(connection, exchange, local, settings);
      await replica.sync();
      return replica;
    } catch (error) {
      if (replica) replica.stop();
      else connection.close();
      throw error;
    }
  }

  get isStale(): boolean {
    return this.#connection.isDown || this.#watched.some(({ freshness }) => freshness.isStale);
  }

  get refreshedAt(): number {
    return Math.min(...this.#watched.map(({ freshness }) => freshness.refreshedAt));
  }

  partitionFor(key: EncodedKey): Partition {
    return this.partitions[this.placement.partitionOf(key)];
  }

  async sync(): Promise<void> {
    await Promise.all(this.#watched.map((partition) => partition.request([], true)));
  }

  stop(): void {
    clearInterval(this.#timer);
    for (const partition of this.partitions) partition.stop();
    this.#notices?.close();
    this.#connection.close();
  }

  #makeContext(exchange: Exchange, local: LocalCopy, timeout: number): PartitionContext {
    const timeoutTicks = Math.max(MIN_TIMEOUT_TICKS, Math.ceil(timeout / MAX_TICK_MS));
    const reported = new Set<string>();
    return {
      exchange,
      room: new Room(this.#connection, exchange.layout, timeout),
      line: new Line(),
      allowance: new Allowance(),
      timeout,
      timeoutTicks,
      silenceTicks: Math.min(MAX_SILENCE_TICKS, timeoutTicks / 2),
      troubled: () => this.#poller.suspect(),
      refused(error) {
        // Every partition meets the same refusal at every retry.
        if (!reported.has(error.message)) local.report(error);
        reported.add(error.message);
      },
    };
  }

  #listen(local: LocalCopy): Notices {
    const { exchange } = this.#context;
    const channels = new Set(this.#watched.map(({ index }) => noticeChannel(exchange.layout, index)));
    return new Notices(this.#connection.makeClient, [...channels], {
      changed: (index, signature) => {
        this.#poller.announced(index);
        if (signature !== exchange.signatureIn(index)) this.partitions[index]?.wake();
      },
      started: () => this.#watched.forEach((partition) => partition.wake()),
      interrupted: () => this.#watched.forEach((partition) => partition.doubt()),
      refused: (error) => local.report(error),
    });
  }

  #tick(): void {
    const { line, exchange } = this.#context;
    for (const partition of this.partitions) partition.tick();
    line.reset();
    if (this.#poller.tick()) {
      const now = performance.now();
      for (const partition of this.partitions) if (partition.isIdle && partition.dueAt <= now) partition.wake();
    }
    const cutOff = this.partitions.filter(({ patience }) => patience.hasRunOut);
    if (cutOff.length === 0) return;
    // By chance, so that a node which is gone for good does not hide one that has a successor.
    const { index, patience } = cutOff[randomInt(cutOff.length)];
    this.#connection.renew(partitionKeys(exchange.layout.name, index), () => patience.hasRunOut);
  }
}
