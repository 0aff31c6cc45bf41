// Starts real redis-server processes on loopback, each in a temporary folder.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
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

/** Starts a server that saves nothing unless it is told to SAVE. */
export async function startRedis({ inCluster = false } = {}) {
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
    const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--save', '', '--appendonly', 'no'];
    if (inCluster) args.push('--cluster-enabled', 'yes', '--cluster-port', `${port + 1}`);
    const started = (child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] }));
    return new Promise<void>((resolve, reject) => {
      let log = '';
      started.stdout.on('data', (chunk) => (log += chunk).includes('Ready to accept connections') && resolve());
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
  return {
    url,
    port,
    /** Ends the process as a crash would. */
    kill,
    /** Starts it again, with what it last saved. */
    revive: () => launch(port),
    /** Runs one command on a connection of its own. */
    async command<T = string>(...args: (string | number)[]): Promise<T> {
      const client = createClient({ url, RESP: 2, socket: { ...PATIENT, reconnectStrategy: false } });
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
    const deadline = Date.now() + 60_000;
    for (const node of nodes) {
      while (!(await node.command('CLUSTER', 'INFO')).includes('cluster_state:ok')) {
        if (Date.now() > deadline) throw new Error('The cluster did not form.');
        await sleep(50);
      }
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return { nodes, rootNodes: nodes.map(({ url }) => ({ url })), stop };
}
