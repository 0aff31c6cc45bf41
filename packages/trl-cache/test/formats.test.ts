// The built package, as ESM and as CommonJS.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './project.js';

const SPECIFIERS = ['trl-cache', 'trl-cache/node', 'trl-cache/redis', 'trl-cache/postgres'];

/** The flag that makes this Node act as one that cannot `require` ESM. */
const AS_OLD_NODE = process.features.require_module ? ['--no-experimental-require-module'] : [];

function resultOf(expression, flags = []) {
  const program = `(async () => ${expression})().then((result) => console.log(JSON.stringify(result)))`;
  const options = { cwd: root, encoding: 'utf8', timeout: 60_000 };
  return JSON.parse(execFileSync(process.execPath, [...flags, '--input-type=commonjs', '--eval', program], options));
}

/** For each entry point, the names that `require` gives, those that `import` does, and whether they are one copy. */
const COMPARISON = `Promise.all(${JSON.stringify(SPECIFIERS)}.map(async (specifier) => {
  const [required, imported] = [require(specifier), await import(specifier)];
  const names = Object.keys(imported);
  return [Object.keys(required).sort(), names, names.every((name) => required[name] === imported[name])];
}))`;

test.runIf(process.features.require_module)('where Node can require ESM, a process has one copy', () => {
  expect(resultOf(COMPARISON).map(([, , isOneCopy]) => isOneCopy)).toEqual(SPECIFIERS.map(() => true));
});

test('elsewhere, require gives a CommonJS build with the same names', () => {
  for (const [required, imported, isOneCopy] of resultOf(COMPARISON, AS_OLD_NODE)) {
    expect([required, isOneCopy]).toEqual([imported, false]);
  }
});

test.for([
  ['ESM', "await import('trl-cache')"],
  ['CommonJS', "require('trl-cache')"],
])('a stack from the %s build leads to the line of TypeScript', ([, load]) => {
  const failing = `{ try { (${load}).orderBy('a', 'up'); } catch (error) { return error.stack; } }`;
  const stack = resultOf(failing, [...AS_OLD_NODE, '--enable-source-maps']);
  const [, file, line] = /(packages.extractors.src.[\w\\/-]+\.ts):(\d+)/.exec(stack);
  expect(readFileSync(join(root, file), 'utf8').split('\n')[line - 1]).toContain('throw new TypeError');
});

test('the main entry point needs neither Node nor a peer', () => {
  const dependenciesOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/(?:^import |^\S.* from |\bimport\()'([^']+)'/gm)).flatMap(
      ([, id]) => (id.startsWith('.') ? dependenciesOf(join(dirname(file), id)) : id.split('/')[0]),
    );
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(new Set(dependenciesOf(join(root, 'dist/index.js')))).toEqual(new Set(Object.keys(dependencies)));
});
