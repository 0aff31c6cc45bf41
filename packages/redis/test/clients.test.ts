import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as redis6 from 'redis';
import * as redis4 from 'redis-4';
import * as redis5 from 'redis-5';
import * as redis50 from 'redis-5.0';
import { SharedCache } from 'trl-cache/redis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PATIENT, hasRedis, startRedis } from './servers.js';
import { eventually, join, ownServer, passWritesByNotice, rows, stopTicks, suiteServer } from './support.js';

/** Until the test ends, `redis` is this version of the package. */
function install(version) {
  vi.doMock('redis', () => ({ createSentinel: undefined, ...version }));
  onTestFinished(() => vi.doUnmock('redis'));
}

describe.skipIf(!hasRedis)('the ways to reach Redis', () => {
  const { server, fresh } = suiteServer();

  test.for([
    ['5.0', redis50],
    ['5', redis5],
  ])('redis %s works by url and as a client, through a restart', async ([, version], context) => {
    install(version);
    const { server, connect, restart } = await ownServer(context);
    const client = version.createClient({ url: server.url, socket: PATIENT }).on('error', () => undefined);
    await client.connect();
    onTestFinished(() => client.destroy());
    stopTicks();
    const [a, b] = [await connect(), await connect({ url: undefined, client })];
    await passWritesByNotice(a, b);
    await restart();
    const syncs = Promise.all([a.sync(), b.sync()]);
    await eventually(() => expect([a.local.size, b.local.size]).toEqual([0, 0]));
    await syncs;
    await passWritesByNotice(b, a);
    await Promise.all([a.close(), b.close()]);
    await eventually(async () => expect((await server.command('CLIENT', 'LIST')).trim().split('\n')).toHaveLength(2));
  });

  test('a client that mixes up its replies is replaced, and none of them is believed', async (context) => {
    const { connect, viaClient } = await ownServer(context);
    const way = await viaClient();
    const shared = await connect(way);
    await shared.putAll(rows(100));
    // Redis leaves the next command unanswered, so from here on each gets the reply to a later one.
    way.client.sendCommand(['CLIENT', 'REPLY', 'SKIP']).catch(() => undefined);
    expect(await shared.getAll(rows(100).map(([key]) => key))).toEqual(new Map(rows(100)));
  });

  test('redis 4 is refused by name, by url and as a client', async () => {
    install(redis4);
    await expect(SharedCache.connect(fresh())).rejects.toThrow(/version 5 or 6 .* redis 4/);
    const client = redis4.createClient({ url: server.url });
    await expect(SharedCache.connect({ client, name: 'c' })).rejects.toThrow(/version 5 or 6 .* redis 4/);
  });

  test('connect tries until the timeout for a Redis that has yet to start', async (context) => {
    const { server, connect } = await ownServer(context);
    await server.kill();
    const connecting = connect();
    await expect(connect({ timeout: 1000 })).rejects.toThrow(/Cannot connect .* within 1000 ms.*ECONNREFUSED/);
    await sleep(100);
    await server.revive();
    expect((await connecting).status).toBe('live');
  });

  test('TLS works with a certificate that the client trusts, and fails at once with another', async () => {
    const folder = mkdtempSync(joinPath(tmpdir(), 'trl-tls-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => joinPath(folder, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test';
    const more = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
    execFileSync('openssl', [...request.split(' '), ...more], { stdio: 'pipe' });
    const secure = await startRedis({
      config: (port) => [
        `tls-port ${port + 1}`,
        `tls-cert-file "${cert}"`,
        `tls-key-file "${key}"`,
        'tls-auth-clients no',
      ],
    });
    onTestFinished(() => secure.stop());
    const url = `rediss://127.0.0.1:${secure.port + 1}`;
    await expect(SharedCache.connect({ url, name: 'c', timeout: 600_000 })).rejects.toThrow(/self.signed certificate/);

    stopTicks();
    const processes = [];
    for (const { createClient } of [redis6, redis5]) {
      const client = createClient({ url, socket: { ...PATIENT, tls: true, ca: readFileSync(cert) } });
      await client.on('error', () => undefined).connect();
      onTestFinished(() => client.destroy());
      processes.push(await join({ client, name: 'c' }));
    }
    await passWritesByNotice(processes[0], processes[1]);
    await secure.command('CLIENT', 'KILL', 'TYPE', 'pubsub');
    await secure.command('CLIENT', 'KILL', 'TYPE', 'normal');
    await passWritesByNotice(processes[1], processes[0]);
  });
});
