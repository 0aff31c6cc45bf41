import { Refusal } from '../errors.js';
import { asRefusal, type Client } from './connection.js';

/** What a process does about notices. */
export interface NoticeHandlers {
  /** `writer` has changed `partition`. */
  changed(partition: number, writer: string): void;
  /** Notices arrive from now on. Earlier ones were missed. */
  started(): void;
  /** The connection is lost, perhaps with Redis itself. */
  interrupted(): void;
  refused(error: Error): void;
}

const FIRST_RETRY_MS = 50;
const LAST_RETRY_MS = 1000;

/**
 * Hears which partitions have changed, over one connection for them all. A blocking XREAD cannot do that on a cluster,
 * where one command reads one slot. A notice carries no data, so a missed one only delays a change until the next poll.
 */
export class Notices {
  readonly #template: Client;
  readonly #channel: string;
  readonly #handlers: NoticeHandlers;
  #subscriber: Client | undefined = undefined;
  #retry: NodeJS.Timeout | undefined = undefined;
  #retryMs = FIRST_RETRY_MS;
  #wasRefused = false;

  constructor(template: Client, channel: string, handlers: NoticeHandlers) {
    this.#template = template;
    this.#channel = channel;
    this.#handlers = handlers;
    void this.#subscribe();
  }

  close(): void {
    clearTimeout(this.#retry);
    const subscriber = this.#subscriber;
    this.#subscriber = undefined;
    subscriber?.destroy();
  }

  /** A failed client is replaced, not left to reconnect: the caller's settings may say never, or to a dead node. */
  async #subscribe(): Promise<void> {
    const overrides = { minimizeConnections: true, pingInterval: 1000, clientSideCache: undefined };
    const subscriber = (this.#subscriber = this.#template.duplicate(overrides));
    let hasStarted = false;
    const fail = (error: unknown): void => {
      if (this.#subscriber !== subscriber) return;
      this.close();
      this.#retry = setTimeout(() => void this.#subscribe(), this.#retryMs);
      this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
      if (hasStarted) this.#handlers.interrupted();
      else this.#reportOnce(asRefusal(error));
    };
    subscriber.on('error', fail).on('node-error', fail);
    try {
      await subscriber.connect();
      await subscriber.subscribe(this.#channel, (message) => {
        const [partition, writer] = message.split(' ');
        this.#handlers.changed(Number(partition), writer);
      });
      hasStarted = true;
      this.#retryMs = FIRST_RETRY_MS;
      this.#handlers.started();
    } catch (error) {
      fail(error);
    }
  }

  #reportOnce(cause: Refusal | undefined): void {
    if (!cause || this.#wasRefused) return;
    this.#wasRefused = true;
    const message = `Without the channel ${this.#channel}, changes take up to a second to arrive. ${cause.message}`;
    this.#handlers.refused(new Refusal(message, { cause }));
  }
}
