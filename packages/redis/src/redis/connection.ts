import { Refusal, StrayReply, asRefusal, codeOf, messageOf } from '../errors.js';
import type { Settings } from '../options.js';
import type { Script } from '../scripts/script.js';
import { PROBE } from '../scripts/upkeep.js';
import { clientsAt, clientsLike, isCluster, type Client, type ClientMaker } from './clients.js';
import { Link } from './link.js';
import { pauseAfter, retryWithin } from './within.js';

/** How long a new client may take to connect and be answered. */
const ATTEMPT_MS = 10_000;
/** While attempts hang, how long until one more starts beside them, unless the timeout is short. */
const OVERLAP_MS = 1000;

/** The codes of TLS errors, which waiting does not mend. */
const BAD_TLS = /CERT|^ERR_(TLS|SSL)|^UNABLE_TO/;

/**
 * The client that commands go through. It begins as the caller's or our own. When it is cut off from a primary, a new
 * one of our own takes its place: a client cannot be told to reconnect, nor to give up on a command that it has sent.
 */
export class Connection {
  readonly makeClient: ClientMaker;
  /** How often the client has been replaced. */
  renewals = 0;
  onRenewed: () => void = () => undefined;
  readonly #callers: Client | undefined;
  readonly #overlapMs: number;
  #own: Link | undefined;
  /** Each fails a command that the present client has not answered. */
  readonly #unanswered = new Set<(error: Error) => void>();
  readonly #attempts = new Set<Link>();
  #attemptedAt = -Infinity;
  #failures = 0;
  #failure: unknown = undefined;
  #isClosed = false;

  private constructor(start: Client | [Link, ClientMaker], timeout: number) {
    if (Array.isArray(start)) [this.#own, this.makeClient] = start;
    else [this.#callers, this.makeClient] = [start, clientsLike(start, () => this.#client)];
    this.#overlapMs = Math.min(OVERLAP_MS, timeout / 4);
  }

  /** Given a URL, tries until the timeout, since Redis may be starting too. */
  static async open({ address, timeout }: Settings): Promise<Connection> {
    if (typeof address !== 'string') return new Connection(address as Client, timeout);
    const make = await clientsAt(address, ATTEMPT_MS);
    let link: Link | undefined;
    const attempt = (): Promise<void> => {
      link?.close();
      return (link = new Link(make)).ready;
    };
    const isFinal = (error: unknown): boolean =>
      asRefusal(error) !== undefined || BAD_TLS.test((error as NodeJS.ErrnoException).code ?? '');
    try {
      await retryWithin(timeout, attempt, isFinal);
      return new Connection([link!, make], timeout);
    } catch (cause) {
      link?.close();
      throw new Error(`Cannot connect to Redis at ${new URL(address).host}: ${messageOf(cause)}`, { cause });
    }
  }

  /** Whether the client knows that it has no connection. A cluster client of version 5 does not say. */
  get isDown(): boolean {
    return !this.#client.isOpen || this.#client.isReady === false;
  }

  get #client(): Client {
    return this.#own?.client ?? this.#callers!;
  }

  /** Runs a script on the node that has `keys`. Fails with a `Refusal` when there is no point in trying again. */
  run(script: Script, keys: string[], args: string[], signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const client = this.#client;
      if (this.#own && !client.isOpen) {
        this.#attempt(undefined, () => this.#client === client);
        const reason = this.#failure === undefined ? '' : ` (${messageOf(this.#failure)})`;
        throw new Error(`The connection is lost${reason}.`, { cause: this.#failure });
      }
      this.#unanswered.add(reject);
      evaluate(client, script, keys, args, signal)
        .then(resolve, reject)
        .finally(() => this.#unanswered.delete(reject));
    });
  }

  /** Looks for a better way to the primary that has `keys`, and takes it if it `isNeeded` by then. Call it often. */
  renew(keys: string[], isNeeded: () => boolean): void {
    if (this.#client.isOpen) this.#attempt((client) => evaluate(client, PROBE, keys, []), isNeeded);
  }

  close(): void {
    this.#isClosed = true;
    this.#giveUpAttempts();
    this.#own?.close();
  }

  #attempt(probe: ((client: Client) => Promise<unknown>) | undefined, isNeeded: () => boolean): void {
    const pause = this.#attempts.size > 0 ? this.#overlapMs : pauseAfter(this.#failures);
    if (this.#isClosed || performance.now() - this.#attemptedAt < pause) return;
    this.#attemptedAt = performance.now();
    const link = new Link(this.makeClient, probe);
    this.#attempts.add(link);
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      if (!this.#attempts.delete(link)) return;
      this.#failures++;
      this.#failure = error;
      link.close();
    };
    const timer = setTimeout(fail, ATTEMPT_MS).unref();
    link.ready.then(() => {
      if (!this.#attempts.has(link) || !isNeeded()) return fail(undefined);
      clearTimeout(timer);
      this.#switchTo(link);
    }, fail);
  }

  #switchTo(link: Link): void {
    this.#attempts.delete(link);
    this.#giveUpAttempts();
    const replaced = new Error('The connection was replaced.');
    for (const fail of this.#unanswered) fail(replaced);
    this.#unanswered.clear();
    this.#own?.close();
    this.#own = link;
    this.#failures = 0;
    this.#failure = undefined;
    this.renewals++;
    this.onRenewed();
  }

  #giveUpAttempts(): void {
    for (const link of this.#attempts) link.close();
    this.#attempts.clear();
  }
}

async function evaluate(
  given: Client,
  script: Script,
  keys: string[],
  args: string[],
  abortSignal?: AbortSignal,
): Promise<unknown> {
  // A caller's client may be set to give Buffers.
  const client = given.withCommandOptions({ abortSignal, typeMapping: {} });
  const call = { keys, arguments: args };
  try {
    return await client.evalSha(script.sha, call).catch((error: unknown) => {
      if (codeOf(error) !== 'NOSCRIPT') throw error;
      return client.eval(script.source, call);
    });
  } catch (cause) {
    // What Redis 7.0 says to the client's greeting.
    if (messageOf(cause).startsWith('ERR unknown subcommand')) throw new StrayReply(cause);
    if (codeOf(cause) !== 'MOVED' || isCluster(given)) throw asRefusal(cause) ?? cause;
    throw new Refusal('This Redis is a node of a cluster. Give a client made by createCluster.', { cause });
  }
}
