import type { RedisClientType } from 'redis';
import { Refusal, messageOf } from '../errors.js';
import type { Settings } from '../options.js';
import type { Script } from './scripts.js';
import { within } from './within.js';

/** A single client, or a cluster client: they agree in all that this package calls. */
export type Client = RedisClientType;

/** The replies that say no. Others, such as LOADING, TRYAGAIN and CLUSTERDOWN, say not now. */
const REFUSALS = /^(ERR|OOM|WRONGTYPE|NOPERM|NOAUTH|WRONGPASS|MISCONF|MOVED)\b/;

/** A live connection is never silent for this long, since every partition is polled each second. */
const MIN_SILENCE_MS = 3000;

/** The client that commands go through, be it the caller's or our own. */
export class Connection {
  readonly client: Client;
  readonly #isOwn: boolean;

  private constructor(client: Client, isOwn: boolean) {
    this.client = client;
    this.#isOwn = isOwn;
  }

  static async open({ address, timeout }: Settings): Promise<Connection> {
    if (typeof address !== 'string') return new Connection(address as Client, false);
    const { createClient, ConnectionTimeoutError, SocketTimeoutError } = await loadRedis();
    let hasConnected = false;
    // The client's timers also fire after a stall of this process, so `within` alone says when the time is up.
    const isWorthRetrying = (cause: Error): boolean =>
      hasConnected || cause instanceof ConnectionTimeoutError || cause instanceof SocketTimeoutError;
    const client: Client = createClient({
      url: address,
      disableOfflineQueue: true,
      socket: {
        connectTimeout: timeout,
        socketTimeout: Math.max(timeout, MIN_SILENCE_MS),
        reconnectStrategy: (retries, cause) => isWorthRetrying(cause) && Math.min(retries * 50, 500),
      },
    });
    // Each failure also reaches the commands that it affects. Unheard, it would end the process.
    client.on('error', () => undefined);
    try {
      await within(timeout, () => client.connect());
    } catch (cause) {
      client.destroy();
      throw new Error(`Cannot connect to Redis at ${new URL(address).host}: ${messageOf(cause)}`, { cause });
    }
    hasConnected = true;
    return new Connection(client, true);
  }

  /** Runs a script on the node that has `keys`. Fails with a `Refusal` when there is no point in trying again. */
  async run(script: Script, keys: string[], args: string[], abortSignal: AbortSignal): Promise<unknown> {
    // A caller's client may be set to give Buffers.
    const client = this.client.withCommandOptions({ abortSignal, typeMapping: {} });
    const call = { keys, arguments: args };
    try {
      return await client.evalSha(script.sha, call).catch((error: unknown) => {
        if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
        return client.eval(script.source, call);
      });
    } catch (error) {
      throw asRefusal(error) ?? error;
    }
  }

  close(): void {
    if (this.#isOwn) this.client.destroy();
  }
}

/** The `Refusal` that `cause` amounts to, if it does. */
export function asRefusal(cause: unknown): Refusal | undefined {
  const message = messageOf(cause);
  if (!REFUSALS.test(message)) return undefined;
  if (!message.startsWith('MOVED')) return new Refusal(`Redis refused the request: ${message}`, { cause });
  return new Refusal('This Redis is a node of a cluster. Give a client made by createCluster.', { cause });
}

async function loadRedis(): Promise<typeof import('redis')> {
  try {
    return await import('redis');
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error('A SharedCache needs the redis package. Install it with: npm install redis', { cause });
  }
}
