// Starts real Postgres servers on loopback, each in a temporary folder.
import { execFile, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
const DEBIAN = '/usr/lib/postgresql';
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
const folders = [...versions.map((version) => join(DEBIAN, version, 'bin')), ...process.env.PATH!.split(delimiter)];
const programs = folders.find((folder) => ['initdb', 'postgres'].every((name) => existsSync(join(folder, name))));

export const hasPostgres = programs !== undefined;

if (!hasPostgres) {
  if (process.env.TRL_REQUIRE_POSTGRES === '1') throw new Error('TRL_REQUIRE_POSTGRES=1, but initdb is not installed.');
  process.stderr.write('Skipping the Postgres tests: initdb and postgres are not installed.\n');
}

const cleanups = new Set<() => void>();
process.on('exit', () => cleanups.forEach((cleanup) => cleanup()));

/** Postgres refuses to run as root. */
function serverAccount(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const idOf = (flag: string) => Number.parseInt(spawnSync('id', [flag, 'postgres'], { encoding: 'utf8' }).stdout);
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** Starts a server that is ready for logical replication, and does not wait for its disk. */
export async function startPostgres(settings: Record<string, string | number> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'trl-postgres-'));
  const [data, passwordFile, password] = [join(folder, 'data'), join(folder, 'password'), randomUUID()];
  const account = serverAccount();
  const processOptions = { ...account, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  let child: ChildProcess | undefined;
  const cleanup = () => {
    // After a SIGKILL, the server's own processes and its shared memory would stay.
    child?.kill('SIGQUIT');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    cleanups.delete(cleanup);
  };
  cleanups.add(cleanup);

  /** Only the server's own word counts, so that nothing ever connects to a stranger who has the port. */
  function launch(port: number, overrides: typeof settings = {}) {
    const address = { listen_addresses: '127.0.0.1', port, unix_socket_directories: '' };
    const all = {
      wal_level: 'logical',
      fsync: 'off',
      password_encryption: 'scram-sha-256',
      ...settings,
      ...overrides,
      ...address,
    };
    const args = ['-D', data, ...Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`])];
    const started = spawn(join(programs!, 'postgres'), args, {
      ...processOptions,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    child = started;
    return new Promise<void>((resolve, reject) => {
      let log = '';
      started.stderr.on('data', (chunk) => {
        if (!log.includes('ready to accept') && (log += chunk).includes('ready to accept')) resolve();
      });
      started.on('error', reject).on('close', () => reject(new Error(`postgres did not start:\n${log}`)));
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
      throw error;
    }
  }

  async function end(signal: NodeJS.Signals) {
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, 'exit');
  }

  try {
    writeFileSync(passwordFile, password);
    if (account) for (const path of [folder, passwordFile]) chownSync(path, account.uid, account.gid);
    // SCRAM would be a good part of each test's time. The roles that tests create still use it.
    const access = ['--username=postgres', '--auth=md5', `--pwfile=${passwordFile}`];
    const args = ['-D', data, ...access, '--encoding=UTF8', '--locale=C', '--no-sync'];
    await promisify(execFile)(join(programs!, 'initdb'), args, processOptions);
    const port = await launchOnFreePort(10);
    return {
      url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres`,
      config: { host: '127.0.0.1', port, user: 'postgres', password, database: 'postgres' },
      /** Ends the server at once, so that its next start has to recover. */
      crash: () => end('SIGQUIT'),
      /** Ends it in good order, which waits for each replica to confirm all that it was sent. */
      shutDown: () => end('SIGINT'),
      /** Starts it again on the same port. */
      revive: (overrides?: typeof settings) => launch(port, overrides),
      async stop() {
        await end('SIGQUIT');
        cleanup();
      },
    };
  } catch (error) {
    cleanup();
    throw error;
  }
}
