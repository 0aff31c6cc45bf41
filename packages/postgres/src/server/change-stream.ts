import type { PgoutputPlugin } from 'pg-logical-replication';
import { Outage } from '../errors.js';
import { quoteName } from '../quoting.js';
import type { Connection } from './connection.js';
import type { Drivers } from './drivers.js';
import { readMessage, type Message } from './messages.js';
import type { Slot } from './slot.js';

const [LOG_DATA, KEEPALIVE, STATUS] = Buffer.from('wkr');
const LOG_DATA_HEADER_BYTES = 25;
/** With this many bytes waiting to be taken, no more are read from the socket. */
const MAX_WAITING_BYTES = 4 * 2 ** 20;

/**
 * The messages of a slot. The library's `LogicalReplicationService` is not used: it cannot tell a silent connection,
 * and it confirms one byte more than it was sent, while a server that shuts down waits for the exact position.
 */
export class ChangeStream {
  readonly #connection: Connection;
  readonly #plugin: PgoutputPlugin;
  readonly #lifetime: AbortController;
  #waiting: Message[] = [];
  #waitingBytes = 0;
  #wake: (() => void) | undefined = undefined;
  #received = 0n;

  constructor(drivers: Drivers, connection: Connection, publication: string, lifetime: AbortController) {
    // The plugin puts the name into a string literal as it is.
    const publicationNames = [quoteName(publication).replaceAll("'", "''")];
    this.#plugin = new drivers.PgoutputPlugin({ protoVersion: 1, publicationNames });
    this.#connection = connection;
    this.#lifetime = lifetime;
    lifetime.signal.addEventListener('abort', () => this.#wake?.());
  }

  /** Resolves once the server has begun to stream. Rows of other relations than the `wanted` are dropped. */
  async start(slot: Slot, wanted: ReadonlySet<number>): Promise<void> {
    const { client } = this.#connection;
    this.#received = slot.position;
    client.connection.on('copyData', ({ chunk }: { chunk: Buffer }) => {
      try {
        if (!this.#lifetime.signal.aborted) this.#receive(chunk, wanted);
      } catch (error) {
        this.#lifetime.abort(error);
      }
    });
    const started = new Promise((resolve) => client.connection.once('replicationStart', resolve));
    // From 0/0, a slot streams from its own position.
    const ended = this.#connection
      .expect(() => this.#plugin.start(client, slot.name, '0/0'))
      .then(() => Promise.reject(new Outage('Postgres has ended the stream of changes.')));
    ended.catch((error) => this.#lifetime.abort(error));
    await Promise.race([started, ended]);
  }

  /** The messages that have come since the last call, once there are any. */
  async take(): Promise<Message[]> {
    const { signal } = this.#lifetime;
    while (this.#waiting.length === 0 && !signal.aborted) await new Promise<void>((wake) => (this.#wake = wake));
    signal.throwIfAborted();
    const messages = this.#waiting;
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.#connection.socket.resume();
    return messages;
  }

  /** Lets the server discard its log up to what has come. That need not be applied yet, as a slot is never resumed. */
  acknowledge(wantsReply: boolean): void {
    const status = Buffer.alloc(34);
    status[0] = STATUS;
    for (const writtenFlushedOrApplied of [1, 9, 17]) status.writeBigUInt64BE(this.#received, writtenFlushedOrApplied);
    status[33] = Number(wantsReply);
    (this.#connection.client.connection as unknown as { sendCopyFromChunk(chunk: Buffer): void }).sendCopyFromChunk(
      status,
    );
  }

  #receive(chunk: Buffer, wanted: ReadonlySet<number>): void {
    let message: Message | undefined;
    if (chunk[0] === LOG_DATA) message = readMessage(chunk.subarray(LOG_DATA_HEADER_BYTES), this.#plugin, wanted);
    if (chunk[0] === KEEPALIVE) message = { tag: 'keepalive', position: chunk.readBigUInt64BE(1) };
    if (message === undefined) return;
    if ('position' in message && message.position > this.#received) this.#received = message.position;
    if (message.tag === 'keepalive' && chunk[17] === 1) this.acknowledge(false);
    this.#waiting.push(message);
    this.#waitingBytes += chunk.length;
    if (this.#waitingBytes > MAX_WAITING_BYTES) this.#connection.socket.pause();
    this.#wake?.();
  }
}
