// The exports are a promise: a name may be added to exports.txt, but never removed or changed.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile, root } from './project.js';

const ENTRY_POINTS = { 'trl-cache': 'index', 'trl-cache/node': 'node', 'trl-cache/redis': 'redis' };
const built = (entry, extension) => join(root, 'dist', entry + extension);

test('the entry points export exactly the listed values and types', async () => {
  const { program } = compile(Object.values(ENTRY_POINTS).map((entry) => built(entry, '.d.ts')));
  const checker = program.getTypeChecker();
  const lines = [];
  for (const [specifier, entry] of Object.entries(ENTRY_POINTS)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(built(entry, '.d.ts')));
    const values = Object.keys(await import(built(entry, '.js')));
    const types = checker.getExportsOfModule(module).flatMap(({ name }) => (values.includes(name) ? [] : name));
    lines.push(...values.sort().map((name) => `${specifier} ${name}`));
    lines.push(...types.sort().map((name) => `${specifier} type ${name}`));
  }
  expect(lines).toEqual(
    readFileSync(new URL('exports.txt', import.meta.url), 'utf8')
      .trim()
      .split(/\r?\n/),
  );
});

test('the main entry point needs neither Node nor Redis', () => {
  const dependenciesOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'), true, true)
      .importedFiles.flatMap(({ fileName }) =>
        fileName.startsWith('.') ? dependenciesOf(join(dirname(file), fileName)) : fileName.split('/')[0],
      );
  expect(new Set(dependenciesOf(built('index', '.js')))).toEqual(new Set(['fast-deep-equal', 'immer', 'sorted-btree']));
});
