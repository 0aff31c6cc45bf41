import type { Settings } from '../options.js';
import { Connection } from '../redis/connection.js';
import { Exchange } from '../redis/exchange.js';
import { noticeChannel, partitionOf } from '../redis/layout.js';
import { Notices } from '../redis/notices.js';
import { Line } from './line.js';
import type { LocalCopy } from './local-copy.js';
import { Partition, type PartitionContext } from './partition.js';

const MAX_TICK_MS = 100;
const MIN_TIMEOUT_TICKS = 10;

/** Keeps a local copy in step with Redis: owns the connections, the partitions and the timer that drives them. */
export class Replica {
  readonly partitions: readonly Partition[];
  readonly #connection: Connection;
  readonly #notices: Notices;
  readonly #timer: NodeJS.Timeout;

  private constructor(connection: Connection, exchange: Exchange, local: LocalCopy, { name, timeout }: Settings) {
    const timeoutTicks = Math.max(MIN_TIMEOUT_TICKS, Math.ceil(timeout / MAX_TICK_MS));
    const reported = new Set<string>();
    const context: PartitionContext = {
      exchange,
      local,
      line: new Line(),
      timeout,
      timeoutTicks,
      refused(error) {
        // Every partition meets the same refusal at every retry.
        if (!reported.has(error.message)) local.report(error);
        reported.add(error.message);
      },
    };
    const partitions = Array.from({ length: exchange.partitions }, (_, index) => new Partition(index, context));
    this.partitions = partitions;
    this.#connection = connection;
    this.#notices = new Notices(connection.client, noticeChannel(name), {
      changed(index, writer) {
        if (writer !== exchange.writer) partitions[index]?.wake();
      },
      started: () => partitions.forEach((partition) => partition.wake()),
      interrupted: () => partitions.forEach((partition) => partition.doubt()),
      refused: (error) => local.report(error),
    });
    this.#timer = setInterval(() => {
      for (const partition of partitions) partition.tick();
      context.line.reset();
    }, timeout / timeoutTicks);
  }

  /** Connects and loads `local`. If that fails, nothing is left open. */
  static async start(local: LocalCopy, settings: Settings): Promise<Replica> {
    const connection = await Connection.open(settings);
    let replica: Replica | undefined;
    try {
      replica = new Replica(connection, await Exchange.open(connection, settings), local, settings);
      await replica.sync();
      return replica;
    } catch (error) {
      if (replica) replica.stop();
      else connection.close();
      throw error;
    }
  }

  get isStale(): boolean {
    return !this.#connection.client.isReady || this.partitions.some((partition) => partition.isStale);
  }

  partitionFor(keyText: string): Partition {
    return this.partitions[partitionOf(keyText, this.partitions.length)];
  }

  async sync(): Promise<void> {
    await Promise.all(this.partitions.map((partition) => partition.request([], true)));
  }

  stop(): void {
    clearInterval(this.#timer);
    for (const partition of this.partitions) partition.stop();
    this.#notices.close();
    this.#connection.close();
  }
}
