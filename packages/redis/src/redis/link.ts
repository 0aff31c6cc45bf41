import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, ClientMaker } from './clients.js';

const CLOSING_MS = 1000;

/** A client that the cache owns, from connecting it to destroying it. */
export class Link {
  readonly client: Client;
  /** Resolves once the client has connected and `prepare` is done. */
  readonly ready: Promise<void>;
  readonly #sockets = new AbortController();
  #isSettled = false;
  #isClosed = false;

  constructor(make: ClientMaker, prepare?: (client: Client) => Promise<unknown>) {
    this.client = make(this.#sockets.signal);
    // Each failure also reaches the commands that it affects. Unheard, it would end the process.
    this.client.on('error', () => undefined);
    this.ready = this.#open(prepare);
  }

  close(): void {
    this.#isClosed = true;
    if (this.#isSettled) return this.#destroy();
    // Version 5 of the client leaves open a socket that was still connecting when it was destroyed.
    const destroy = (): void => this.#destroy();
    Promise.race([this.ready, sleep(CLOSING_MS, undefined, { ref: false })]).then(destroy, destroy);
  }

  async #open(prepare: ((client: Client) => Promise<unknown>) | undefined): Promise<void> {
    try {
      await this.client.connect();
      if (!this.#isClosed) await prepare?.(this.client);
      if (this.#isClosed) throw new Error('The connection was given up.');
    } finally {
      this.#isSettled = true;
    }
  }

  #destroy(): void {
    try {
      // A Sentinel client does it asynchronously.
      Promise.resolve(this.client.destroy()).catch(() => undefined);
    } catch {
      // Version 5 throws if it has closed by itself.
    }
    this.#sockets.abort();
  }
}
