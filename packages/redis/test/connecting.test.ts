import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { RESP_TYPES, createClient } from 'redis';
import { SharedCache } from 'trl-cache/redis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PATIENT, hasRedis, startRedis } from './servers.js';
import { eventually, join, newName, passWritesByNotice, rows, scanned, stopTicks, suiteServer } from './support.js';

describe.skipIf(!hasRedis)('connecting and closing', () => {
  const { server, fresh, pair } = suiteServer();

  test('loads without the redis package, and says what to install when it is needed', async () => {
    // Node's own resolver looks for the package from a folder where it is not installed.
    const hooks = `export const resolve = (name, context, next) =>
    next(name, name === 'redis' ? { ...context, parentURL: 'file:///no-packages-here/main.js' } : context);`;
    const program = `
    import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
    await import('trl-cache');
    const { SharedCache } = await import('trl-cache/redis');
    if (await import('redis').catch(() => undefined)) throw new Error('redis is still within reach.');
    await SharedCache.connect({ url: '${server.url}', name: 'c' }).catch((e) => console.log(e.message));`;
    const args = ['--import', 'tsx', '--input-type=module', '--eval', program];
    const cwd = fileURLToPath(new URL('../../..', import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
    expect(stdout).toContain('npm install redis');
  });

  test('takes two connections, however many partitions there are', async () => {
    const own = await startRedis();
    onTestFinished(() => own.stop());
    const others = async () => (await own.command('CLIENT', 'LIST')).trim().split('\n').length - 1;
    const shared = await join({ url: own.url, name: 'wide', partitions: 64 });
    await shared.putAll(rows(1000));
    await eventually(async () => expect(await others()).toBe(2));
    await shared.close();
    await eventually(async () => expect(await others()).toBe(0));
  });

  test('hears of writes without polling', async () => {
    stopTicks();
    const [a, b] = await pair();
    await passWritesByNotice(a, b);
  });

  test('finishes the calls under way when it closes, and refuses later ones', async () => {
    const [a, b] = await pair();
    await a.put('x', { n: 1 });
    const calls = [a.put('y', 1), a.update('x', (draft) => draft.n++)];
    await Promise.all([a.close(), a.close(), ...calls]);
    expect([a.status, a.local.get('x'), await b.get('y')]).toEqual(['closed', { n: 2 }, 1]);
    await expect(a.put('z', 1)).rejects.toThrow(/closed/);
    await expect(scanned(a)).rejects.toThrow(/closed/);
  });

  test.each([2, 3])("uses a caller's RESP%i client with its key prefix, and leaves it open", async (RESP) => {
    stopTicks();
    const commandOptions = { typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } };
    const client = createClient({ url: server.url, RESP, keyPrefix: 'app:', commandOptions, socket: PATIENT });
    const name = newName();
    await expect(SharedCache.connect({ client, name })).rejects.toThrow(/client.connect/);
    await client.connect();
    onTestFinished(() => client.destroy());
    const [a, b] = [await join({ client, name, partitions: 1 }), await join({ client, name })];
    await passWritesByNotice(a, b);
    await Promise.all([a.close(), b.close()]);
    expect(await client.hLen(`trl:{${name}:0}:entries`)).toBe(1);
  });

  test('works for a user who may not use channels or INFO, and says what that costs', async () => {
    await server.command(
      'ACL',
      'SETUSER',
      'limited',
      'on',
      '>secret',
      '~trl:*',
      'resetchannels',
      '+@all',
      '-@dangerous',
    );
    const errors = [];
    const as = (password) => `redis://limited:${password}@127.0.0.1:${server.port}`;
    const [a, b, name] = await pair(
      { partitions: 1 },
      { url: as('secret'), onError: (error) => errors.push(error.message) },
    );
    await b.putAll(rows(1200));
    await a.put('x', 1);
    await eventually(() => expect(b.local.get('x')).toBe(1));
    expect((await scanned(b)).size).toBe(1201);
    await eventually(() => expect(errors).toEqual([expect.stringMatching(/up to a second.*NOPERM/)]));
    const refusal = await SharedCache.connect({ url: as('mistaken'), name }).catch((error) => error.message);
    expect(refusal).toMatch(/Cannot connect.*WRONGPASS/);
    expect(refusal).not.toContain('mistaken');
  });

  test.each([
    [{ url: undefined }, /no default address/],
    [{ client: {} }, /not both/],
    [{ url: undefined, client: {} }, /createClient or createCluster/],
    [{ url: '' }, /url must look like/],
    [{ url: 'redis://' }, /url must look like/],
    [{ name: '' }, /name must be/],
    [{ name: 'a}b' }, /braces/],
    [{ partitions: 1025 }, /partitions must be/],
    [{ streamLength: 0 }, /streamLength must be/],
    [{ timeout: Infinity }, /timeout must be/],
    [{ ttl: -1 }, /ttl must be/],
    [{ mappings: {} }, /NameAndTypeMappings/],
    [{ onError: 1 }, /onError must be/],
    [{ filter: () => true }, /Filters.predicate/],
  ])('refuses the options %o', async (options, message) => {
    await expect(SharedCache.connect(fresh(options))).rejects.toThrow(message);
  });
});
