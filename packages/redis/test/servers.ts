// Starts real redis-server processes on loopback, each in a temporary folder.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'redis';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

if (!hasRedis) {
  if (process.env.TRL_REQUIRE_REDIS === '1')
    throw new Error('TRL_REQUIRE_REDIS=1, but redis-server is not on the PATH.');
  process.stderr.write('Skipping the Redis tests: redis-server is not on the PATH.\n');
}

/** Socket options for a test's own clients, whose default of five seconds a busy machine can exceed. */
export const PATIENT = { connectTimeout: 60_000, reconnectStrategy: 20 };

const cleanups = new Set<() => void>();
process.on('exit', () => cleanups.forEach((cleanup) => cleanup()));

export type RedisServer = Awaited<ReturnType<typeof startRedis>>;

/** Starts a server that saves nothing unless it is told to SAVE. `config` gives more lines for its configuration. */
export async function startRedis({
  inCluster = false,
  config = (() => []) as (port: number) => string[],
  isSentinel = false,
} = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'trl-redis-'));
  let child: ChildProcess | undefined;
  const cleanup = () => {
    child?.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
    cleanups.delete(cleanup);
  };
  cleanups.add(cleanup);

  /** Only the server's own word counts, so that nothing ever connects to a stranger who has the port. */
  function launch(port: number) {
    const lines = ['bind 127.0.0.1', `port ${port}`, `dir "${folder}"`];
    if (!isSentinel) lines.push('save ""', 'appendonly no', 'repl-diskless-sync-delay 0');
    if (inCluster) lines.push('cluster-enabled yes', `cluster-port ${port + 1}`);
    const file = join(folder, 'redis.conf');
    writeFileSync(file, [...lines, ...config(port)].join('\n'));
    const args = isSentinel ? [file, '--sentinel'] : [file];
    const started = (child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] }));
    return new Promise<void>((resolve, reject) => {
      let log = '';
      started.stdout.on('data', (chunk) => /Ready to accept|Sentinel ID is/.test((log += chunk)) && resolve());
      started.on('error', reject).on('close', () => reject(new Error(`redis-server did not start:\n${log}`)));
    });
  }

  async function launchOnFreePort(attempts: number): Promise<number> {
    // Below the ports that the system hands out, so that no socket takes this one during a restart.
    const port = randomInt(10_000, 32_000);
    try {
      await launch(port);
      return port;
    } catch (error) {
      if (attempts > 1) return launchOnFreePort(attempts - 1);
      cleanup();
      throw error;
    }
  }

  async function kill() {
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  const port = await launchOnFreePort(10);
  const url = `redis://127.0.0.1:${port}`;
  const model = createClient({ url, RESP: 2, socket: { ...PATIENT, reconnectStrategy: false } });
  return {
    url,
    port,
    /** Ends the process as a crash would. */
    kill,
    /** Starts it again, with what it last saved. */
    revive: () => launch(port),
    /** Stops the process without closing its connections, as a frozen machine would. */
    freeze: () => void child!.kill('SIGSTOP'),
    thaw: () => void child!.kill('SIGCONT'),
    /** Runs one command on a connection of its own. */
    async command<T = string>(...args: (string | number)[]): Promise<T> {
      const client = model.duplicate();
      await client.on('error', () => undefined).connect();
      try {
        return await client.sendCommand<T>(args.map(String));
      } finally {
        client.destroy();
      }
    },
    async stop() {
      await kill();
      cleanup();
    },
  };
}

/** Waits until the reply to `command` has `text`. A failover may close the connection that asks. */
export async function untilSays(server: RedisServer, command: string[], text: string) {
  const deadline = Date.now() + 60_000;
  while (!String(await server.command(...command).catch(() => '')).includes(text)) {
    if (Date.now() > deadline) throw new Error(`${command.join(' ')} never said ${text}.`);
    await sleep(50);
  }
}

/** Starts three masters that share the slots. */
export async function startCluster() {
  const nodes: RedisServer[] = [];
  const stop = async () => void (await Promise.all(nodes.map((node) => node.stop())));
  try {
    for (let i = 0; i < 3; i++) {
      const node = await startRedis({ inCluster: true });
      nodes.push(node);
      await node.command('CLUSTER', 'ADDSLOTSRANGE', i * 5462, Math.min(i * 5462 + 5461, 16383));
      await node.command('CLUSTER', 'SET-CONFIG-EPOCH', i + 1);
      for (const { port } of nodes.slice(0, i)) await node.command('CLUSTER', 'MEET', '127.0.0.1', port, port + 1);
    }
    for (const node of nodes) await untilSays(node, ['CLUSTER', 'INFO'], 'cluster_state:ok');
  } catch (error) {
    await stop();
    throw error;
  }
  return { nodes, rootNodes: nodes.map(({ url }) => ({ url })), stop };
}
