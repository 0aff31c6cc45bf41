// Bundles what tsc wrote to .build/.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const ENTRY_POINTS = ['index', 'node', 'redis', 'postgres'];

/** What the declarations use, so that they compile whatever a project's own `target` and `lib` are. */
const LIB = '/// <reference lib="es2022" />';

/** Writes `trl-cache` with every package inside it, or the `single` package with the others left as imports. */
export async function bundle(single, dir) {
  const entriesOf = (extension) =>
    existing(
      ENTRY_POINTS.map((entry) => [entry, single ?? 'trl-cache']),
      extension,
    );
  const write = async (input, plugin, extension, output) => {
    if (Object.keys(input).length === 0) return;
    const plugins = [workspacePackages(single, plugin === declarations ? '.d.ts' : '.js'), plugin()];
    const names = { entryFileNames: `[name]${extension}`, chunkFileNames: `chunks/[name]${extension}` };
    const build = await rollup({ input, plugins, onwarn });
    await build.write({ dir, minifyInternalExports: false, ...names, ...output });
  };

  const command = existing([['bin', single ?? 'cli']], '.js');
  await write({ ...entriesOf('.js'), ...command }, sourceMaps, '.js', { sourcemap: true });
  if (single) return write(entriesOf('.d.ts'), declarations, '.d.ts', { banner: LIB });

  // Jest runs `import()` only behind a flag, so here the optional peers are loaded by `require`.
  const commonJs = { format: 'cjs', dynamicImportInCjs: false, interop: 'auto', esModule: true, sourcemap: true };
  await write(entriesOf('.js'), sourceMaps, '.cjs', commonJs);

  // One set of declarations serves both formats, or a class would be two types in a project that mixes them.
  await write(entriesOf('.d.ts'), declarations, '.d.cts', { banner: LIB });
  for (const entry of Object.keys(entriesOf('.d.ts'))) {
    writeFileSync(`${dir}/${entry}.d.ts`, `export * from './${entry}.cjs';\n`);
  }
}

function compiled(name, entry, extension) {
  return resolve(`.build/${name}/src/${entry}${extension}`);
}

/** The files of those entry points that their packages have. */
function existing(entries, extension) {
  const files = entries.map(([entry, name]) => [entry, compiled(name, entry, extension)]);
  return Object.fromEntries(files.filter(([, file]) => existsSync(file)));
}

function workspacePackages(single, extension) {
  return {
    name: 'workspace-packages',
    resolveId(id) {
      if (id.startsWith('.') || isAbsolute(id)) return null;
      const [scope, name, entry = 'index'] = id.split('/');
      return scope === '@trl' && !single ? compiled(name, entry, extension) : { id, external: true };
    },
  };
}

/** Hands rollup the maps of tsc, so that its own lead on to the TypeScript. */
function sourceMaps() {
  return {
    name: 'source-maps',
    load: (file) => ({ code: readFileSync(file, 'utf8'), map: readFileSync(`${file}.map`, 'utf8') }),
  };
}

function declarations() {
  // A `#private` member does not compile at tsc's default target. A private one also keeps the class nominal.
  const renderChunk = (code) => code.replace(/^(\s*)#private;$/gm, "$1private '#private';");
  // What no entry point reaches may name an `@internal` type, which tsc has stripped. It is left out in any case.
  const options = (given) => ({ ...given, shimMissingExports: true });
  return [dts(), { name: 'declarations', options, renderChunk }];
}

/** Declarations never run, so a cycle among them does no harm. */
function onwarn({ code, message, ids = [] }) {
  const isHarmlessCycle = code === 'CIRCULAR_DEPENDENCY' && ids.every((id) => id.endsWith('.d.ts'));
  if (!isHarmlessCycle && code !== 'SHIMMED_EXPORT') console.warn(message);
}
