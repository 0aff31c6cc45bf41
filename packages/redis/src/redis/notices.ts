import { Refusal, asRefusal, excerpt } from '../errors.js';
import type { ClientMaker } from './clients.js';
import { Link } from './link.js';

/** What a process does about notices. */
export interface NoticeHandlers {
  /** The writer with that `signature` has changed `partition`. */
  changed(partition: number, signature: string): void;
  /** Notices arrive from now on. Earlier ones were missed. */
  started(): void;
  /** The connection is lost, perhaps with Redis itself. */
  interrupted(): void;
  refused(error: Error): void;
}

const FIRST_RETRY_MS = 50;
const LAST_RETRY_MS = 1000;
/** How many checks in a row may find Redis silent before the connection is replaced. */
const MAX_SILENT_CHECKS = 4;

/**
 * Hears which partitions have changed, over one connection for them all. A blocking XREAD cannot do that on a cluster,
 * where one command reads one slot. A notice carries no data, so a missed one only delays a change until the next poll.
 */
export class Notices {
  readonly #makeClient: ClientMaker;
  readonly #channels: string[];
  readonly #handlers: NoticeHandlers;
  #link: Link | undefined = undefined;
  #state: 'subscribing' | 'listening' | 'checking' = 'subscribing';
  #silentChecks = 0;
  #retry: NodeJS.Timeout | undefined = undefined;
  #retryMs = FIRST_RETRY_MS;
  #wasRefused = false;

  constructor(makeClient: ClientMaker, channels: string[], handlers: NoticeHandlers) {
    this.#makeClient = makeClient;
    this.#channels = channels;
    this.#handlers = handlers;
    this.restart();
  }

  /** Whether there is a subscription, and it answered the last check. */
  get areArriving(): boolean {
    return this.#state === 'listening';
  }

  /** Makes a round trip over the connection, and calls `answered` once every earlier notice has been handled. */
  check(answered: () => void): void {
    const link = this.#link;
    if (!link) return;
    if (!this.areArriving) {
      if (++this.#silentChecks >= MAX_SILENT_CHECKS) this.restart();
      return;
    }
    this.#state = 'checking';
    // Unlike PING, this takes the subscribed connection in every kind of client. No channel has that name.
    link.client.unsubscribe('trl:').then(
      () => this.#hear(link, answered),
      // For a user who may subscribe but not unsubscribe, the refusal is the answer.
      (error: unknown) => (asRefusal(error) ? this.#hear(link, answered) : this.#fail(link, error)),
    );
  }

  /** Subscribes over a new connection. */
  restart(): void {
    this.close();
    const link = (this.#link = new Link(this.#makeClient, (client) =>
      client.subscribe(this.#channels, (message) => {
        const [partition, signature] = message.split(' ');
        this.#handlers.changed(Number(partition), signature);
      }),
    ));
    const fail = (error: unknown): void => this.#fail(link, error);
    const start = (): void => {
      link.client.on('error', fail).on('node-error', fail);
      this.#retryMs = FIRST_RETRY_MS;
      this.#handlers.started();
    };
    link.ready.then(() => this.#hear(link, start), fail);
  }

  close(): void {
    clearTimeout(this.#retry);
    const link = this.#link;
    this.#link = undefined;
    this.#state = 'subscribing';
    this.#silentChecks = 0;
    link?.close();
  }

  #hear(link: Link, then: () => void): void {
    if (this.#link !== link) return;
    this.#state = 'listening';
    this.#silentChecks = 0;
    then();
  }

  /** A failed client is replaced, not left to reconnect: the caller's settings may say never, or to a dead node. */
  #fail(link: Link, error: unknown): void {
    if (this.#link !== link) return;
    const refusal = asRefusal(error);
    const hadStarted = this.#state !== 'subscribing';
    this.close();
    this.#retry = setTimeout(() => this.restart(), this.#retryMs);
    this.#retryMs = Math.min(this.#retryMs * 2, LAST_RETRY_MS);
    if (hadStarted) this.#handlers.interrupted();
    else if (refusal) this.#reportOnce(refusal);
  }

  #reportOnce(cause: Refusal): void {
    if (this.#wasRefused) return;
    this.#wasRefused = true;
    const message = `Without the channel ${excerpt(this.#channels[0])}, changes take up to a second to arrive.`;
    this.#handlers.refused(new Refusal(`${message} ${cause.message}`, { cause }));
  }
}
