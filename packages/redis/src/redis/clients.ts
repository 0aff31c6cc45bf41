// Makes the clients that a cache owns, with version 5 or 6 of the redis package.
import { randomInt } from 'node:crypto';
import type { RedisClientType, RedisClusterType } from 'redis';

/** A single, cluster or Sentinel client: they agree in all that this package calls. */
export type Client = RedisClientType;

/** Makes a client that is not yet connected. `signal` ends the sockets that its `destroy` would miss. */
export type ClientMaker = (signal: AbortSignal) => Client;

/** Refuses a client of version 4 or before. */
export function checkVersion(client: object): void {
  if (!('withCommandOptions' in client)) throw tooOld();
}

export function isCluster(client: object): client is RedisClusterType {
  return 'masters' in client;
}

/** Makes clients of the server at `url`. */
export async function clientsAt(url: string, connectTimeout: number): Promise<ClientMaker> {
  const redis = await loadRedis();
  if (redis.createSentinel === undefined) throw tooOld();
  // A duplicate takes far less work than a client made anew.
  const model: Client = redis.createClient({ url, socket: { connectTimeout } });
  return clientsLike(model, () => model);
}

/** Makes clients with the settings of `model`. On a cluster, they also ask the nodes that `latest` knows. */
export function clientsLike(model: Client, latest: () => Client): ClientMaker {
  return (signal) => {
    const overrides: Record<string, unknown> = { clientSideCache: undefined };
    if (isCluster(model)) {
      // Connecting to every node at once would hang on a silent one. So may asking it for the slots, and it may be the
      // only root node. Each client therefore asks another node, or the root nodes, by chance.
      overrides.minimizeConnections = true;
      const sockets = [...socketsOf(model), ...socketsOf(latest())];
      const socket = sockets.at(randomInt(sockets.length + 1));
      const roots = socket ? [{ socket }] : rootsOf(model);
      if (roots) overrides.rootNodes = roots.map((root) => ({ ...root, socket: { ...root.socket, signal } }));
    } else if (model.options) {
      // One that fails is replaced, which also covers the failures that a client does not notice.
      overrides.socket = { ...model.options.socket, reconnectStrategy: false, signal };
    }
    return model.duplicate(overrides);
  };
}

/** Taken from the nodes' clients, whose addresses have been through the caller's `nodeAddressMap`. */
function socketsOf(client: object): object[] {
  if (!isCluster(client)) return [];
  return [...client.masters, ...client.replicas].flatMap((node) => node.client?.options?.socket ?? []);
}

/** Early releases of version 5 hide them. A duplicate then has them all the same, but its sockets get no signal. */
function rootsOf(cluster: object): { socket?: object }[] | undefined {
  return (cluster as { _options?: { rootNodes?: object[] } })._options?.rootNodes;
}

async function loadRedis(): Promise<typeof import('redis')> {
  try {
    return await import('redis');
  } catch (cause) {
    // Under CommonJS the code has no ERR_ in front.
    if (!(cause as NodeJS.ErrnoException).code?.endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new Error('A SharedCache needs the redis package. Install it with: npm install redis', { cause });
  }
}

function tooOld(): TypeError {
  return new TypeError(
    'A SharedCache needs version 5 or 6 of the redis package, and this is redis 4 or older. ' +
      'Upgrade it with: npm install redis@6',
  );
}
