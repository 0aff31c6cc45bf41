// Bundles what `tsc -p tsconfig.build.json` wrote to .build/: by default `trl-cache`, with every package inside it;
// with `--environment PACKAGE:terms`, that one package, leaving the others as imports.
import { existsSync, rmSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { dts } from 'rollup-plugin-dts';

const single = process.env.PACKAGE;
const outDir = single ? `packages/${single}/dist` : 'dist';
const compiled = (name, entry, extension) => resolve(`.build/${name}/src/${entry}${extension}`);

function entryPoints(extension) {
  const name = single ?? 'trl-cache';
  const entries = ['index', 'node', 'redis'].map((entry) => [entry, compiled(name, entry, extension)]);
  if (extension === '.js') entries.push(['bin', compiled(single ?? 'cli', 'bin', extension)]);
  return Object.fromEntries(entries.filter(([, path]) => existsSync(path)));
}

function workspacePackages(extension) {
  return {
    name: 'workspace-packages',
    resolveId(id) {
      if (id.startsWith('.') || isAbsolute(id)) return null;
      const [scope, name, entry = 'index'] = id.split('/');
      return scope === '@trl' && !single ? compiled(name, entry, extension) : { id, external: true };
    },
  };
}

function bundle(extension, plugins = []) {
  return {
    input: entryPoints(extension),
    output: { dir: outDir, chunkFileNames: `chunks/[name]${extension}`, minifyInternalExports: false },
    plugins: [workspacePackages(extension), ...plugins],
  };
}

rmSync(outDir, { recursive: true, force: true });

export default [bundle('.js'), bundle('.d.ts', [dts()])].filter(({ input }) => Object.keys(input).length > 0);
