// One run of the compiler, on the built package, serves every test here.
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { examples } from './examples.js';
import { root, userProject } from './project.js';

const { folder, remove } = userProject();
afterAll(remove);

const write = (name, code) => (writeFileSync(join(folder, name), code), join(folder, name));
const exampleFiles = examples.map(({ fileName, code }) => write(`${fileName}.ts`, code));

// Every line of these must compile, but for those that are marked. They are never run.
cpSync(new URL('types', import.meta.url), join(folder, 'types'), { recursive: true });
const typeTests = readdirSync(join(folder, 'types'));

const misspelt = write(
  'misspelt.ts',
  `import { Cache, Filters } from 'trl-cache';
  type Row = Record<'name' | \`field\${1 | 2 | 3 | 4 | 5}\${1 | 2 | 3 | 4 | 5}\`, string>;
  new Cache<number, Row>().values(Filters.equal('nmae', 'Ada'));`,
);
const temporal = write(
  'temporal.ts',
  `import type { Temporal } from '@js-temporal/polyfill';
  import type { Offers } from 'trl-cache';
  export type Paths = Offers<{ day: Temporal.PlainDate; time: Temporal.PlainDateTime }>;`,
);

const ENTRY_POINTS = {
  'trl-cache': 'index',
  'trl-cache/node': 'node',
  'trl-cache/redis': 'redis',
  'trl-cache/postgres': 'postgres',
};
const built = (entry, extension) => join(root, 'dist', entry + extension);

const program = ts.createProgram(
  [
    ...[...exampleFiles, ...typeTests.map((name) => join(folder, 'types', name)), misspelt, temporal],
    ...Object.values(ENTRY_POINTS).map((entry) => built(entry, '.d.ts')),
  ],
  {
    ...{ strict: true, declaration: true, noEmit: true, skipLibCheck: true, types: ['node'] },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext },
  },
);
const checker = program.getTypeChecker();
const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

function errorsIn(file) {
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => folder, getNewLine: () => '\n' };
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, program.getSourceFile(file)), host);
}

test('the examples of the docs compile, and so do those that were released', () => {
  expect(exampleFiles.map(errorsIn).join('')).toBe('');
});

test.for(typeTests)('types/%s has errors only where it expects them', (name) => {
  expect(errorsIn(join(folder, 'types', name))).toBe('');
});

test('the error for a misspelt path is short, however many paths there are, and starts with the path', () => {
  const error = errorsIn(misspelt);
  expect(error.split('\n')[0]).toContain('"nmae"');
  expect(error.length).toBeLessThan(800);
});

test("the chains of calls on a date library's classes are not listed", () => {
  expect(errorsIn(temporal)).toBe('');
  expect(checker.getDeclaredTypeOfSymbol(exportsOf(temporal)[0]).types.length).toBeLessThan(300);
});

// The exports are a promise: a name may be added to exports.txt, but never removed or changed.
test('the entry points export exactly the listed values and types', async () => {
  const lines = [];
  for (const [specifier, entry] of Object.entries(ENTRY_POINTS)) {
    const values = Object.keys(await import(built(entry, '.js')));
    const types = exportsOf(built(entry, '.d.ts')).flatMap(({ name }) => (values.includes(name) ? [] : name));
    lines.push(...values.map((name) => `${specifier} ${name}`), ...types.map((name) => `${specifier} type ${name}`));
  }
  const listed = readFileSync(new URL('exports.txt', import.meta.url), 'utf8');
  expect(lines.sort()).toEqual(listed.trim().split(/\r?\n/).sort());
});
