import type { Duplex } from 'node:stream';
import type { Client, ClientConfig, FieldDef } from 'pg';
import { Outage, codeOf } from '../errors.js';
import type { Drivers } from './drivers.js';

/** A row as Postgres writes it: a text or a null for each column. */
export type Texts = (string | null)[];

/** The answer to a query, untouched by the application's type parsers. */
export interface Answer {
  readonly fields: readonly FieldDef[];
  readonly rows: Texts[];
}

/** Silence is counted in ticks of a timer, so that a stall of this process is not taken for one of Postgres. */
const TICKS = 10;
/** How long the server is given to hang up, which it does once it has dropped the slot. */
const GOODBYE_MS = 1000;
/** The SQLSTATEs of a lost connection, a conflict, a lack of resources, a busy lock and a server that starts or stops. */
const PASSING = /^(08|40|53|55P03|57)/;
const UNPARSED = { getTypeParser: () => (text: string) => text };

/** One connection to Postgres. Its loss or silence aborts `lifetime`, and the end of `lifetime` fails its queries. */
export class Connection {
  readonly client: Client;
  readonly #timeoutMillis: number;
  readonly #lifetime: AbortController;
  #lastQuery: Promise<unknown> = Promise.resolve();
  #watch: NodeJS.Timeout | undefined = undefined;
  #awaited = 0;
  #silentTicks = 0;

  constructor(drivers: Drivers, config: object, timeoutMillis: number, lifetime: AbortController) {
    this.client = createClient(drivers, config);
    this.#timeoutMillis = timeoutMillis;
    this.#lifetime = lifetime;
    this.client.on('error', (error) => lifetime.abort(explain(error)));
  }

  get socket(): Duplex {
    return this.client.connection.stream;
  }

  async open(): Promise<void> {
    this.#lifetime.signal.throwIfAborted();
    this.#watch = setInterval(() => this.#tick(), this.#timeoutMillis / TICKS);
    await this.expect(() => this.client.connect());
    this.socket.on('data', () => this.noteSignOfLife());
    // A mirror waits and idles for longer than the limits that suit requests. Not every version has every setting.
    // A server that waits for a lock would keep the slot of a client that has gone, unless it checks. Linux always can.
    await this.query(
      `select set_config(name, wanted, false) from pg_settings join (values
        ('statement_timeout', '0'), ('transaction_timeout', '0'), ('lock_timeout', '0'), ('idle_session_timeout', '0'),
        ('idle_in_transaction_session_timeout', '0'), ('jit', 'off'), ('row_security', 'off'),
        ('wal_sender_timeout', '${Math.ceil(this.#timeoutMillis)}'),
        ('client_connection_check_interval', case when version() like '%linux%' then '${GOODBYE_MS / 2}' else '0' end)
      ) as settings (name, wanted) using (name)`,
    );
  }

  /** Runs a query after those that were asked for before it. */
  query(text: string, values?: unknown[]): Promise<Answer> {
    const run = (): Promise<Answer> => this.client.query<Texts>({ text, values, rowMode: 'array', types: UNPARSED });
    const answer = this.#lastQuery.then(() => this.expect(run));
    this.#lastQuery = answer.catch(() => undefined);
    return answer;
  }

  /** What `request` gives. Until then, the server must not be silent for long. */
  expect<T>(request: () => Promise<T>): Promise<T> {
    const { signal } = this.#lifetime;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = (): void => reject(signal.reason as Error);
      const answer = request();
      signal.addEventListener('abort', abort);
      this.#awaited++;
      answer
        .finally(() => {
          signal.removeEventListener('abort', abort);
          this.#awaited--;
        })
        .then(resolve, (error: Error) => reject(explain(error)));
    });
  }

  noteSignOfLife(): void {
    this.#silentTicks = 0;
  }

  /** The application's parser for the text of a type. */
  parserOf(typeOid: number): (text: string) => unknown {
    return this.client.getTypeParser(typeOid, 'text') as (text: string) => unknown;
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    const { socket } = this;
    if (this.#watch !== undefined && !socket.destroyed && this.#silentTicks < TICKS) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, GOODBYE_MS);
        socket.resume().once('close', () => resolve(clearTimeout(timer)));
        this.client.connection.end();
      });
    }
    socket.destroy();
  }

  #tick(): void {
    if (this.#awaited === 0 || this.socket.isPaused()) return this.noteSignOfLife();
    if (++this.#silentTicks < TICKS) return;
    this.#lifetime.abort(new Outage(`Postgres did not answer within ${this.#timeoutMillis} ms.`));
  }
}

function createClient(drivers: Drivers, config: object): Client {
  let client: Client;
  try {
    client = new drivers.Client({ fallback_application_name: 'trl-cache', ...config, binary: false } as ClientConfig);
  } catch (error) {
    // The error is not passed on as a cause, since that of a bad URL may hold the URL.
    // eslint-disable-next-line preserve-caught-error
    throw new TypeError(`pg refused the connection's settings: ${(error as Error).message}`);
  }
  // The stream of changes is one endless query. A URL can set this too, and overrides the configuration.
  (client as unknown as { connectionParameters: ClientConfig }).connectionParameters.query_timeout = 0;
  return client;
}

function explain(cause: Error): Error {
  const code = codeOf(cause);
  if ('severity' in cause && !PASSING.test(code ?? '')) return cause;
  // A failure to reach any of a host's addresses has a code but no message.
  return Object.assign(new Outage(`Postgres is not available: ${cause.message || code}`, { cause }), { code });
}
