import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { hasRedis, startRedis } from './servers.js';

test.skipIf(!hasRedis)('loads without the redis package, and says what to install when it is needed', async () => {
  const server = await startRedis();
  onTestFinished(() => server.stop());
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
