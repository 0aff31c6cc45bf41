// Builds `trl-cache` into dist/, or with a name such as `terms`, that one package into its own dist/.
// What is up to date is left alone, since installing from git asks for a build several times.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const inputs = fingerprint([
  ...['package.json', 'pnpm-lock.yaml', 'tsconfig.json', 'tsconfig.build.json'],
  ...['scripts', ...readdirSync('packages').map((name) => `packages/${name}/src`)].flatMap(filesIn),
]);
const [single] = process.argv.slice(2);
const outDir = single ? `packages/${single}/dist` : 'dist';

await make('.build', '.build/compiled.stamp', () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
});
await make(outDir, `.build/${single ?? 'trl-cache'}.stamp`, async () => {
  const { bundle } = await import('./bundle.js');
  await bundle(single, outDir);
});

/** Makes `folder` afresh, unless `stamp` says that it was made from the same inputs. */
async function make(folder, stamp, fill) {
  if (existsSync(folder) && existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;
  for (const path of [stamp, folder]) rmSync(path, { recursive: true, force: true });
  await fill();
  writeFileSync(stamp, inputs);
}

function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`) : [];
  return paths.filter((path) => statSync(path).isFile()).sort();
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files.filter(existsSync)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}
