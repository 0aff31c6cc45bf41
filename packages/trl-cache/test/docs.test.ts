// Every `ts` block in the docs is compiled and run. A line `console.log(x); // => text` must print that text.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, expect, onTestFinished, test } from 'vitest';
// eslint-disable-next-line import-x/no-relative-packages -- a part of the tests, and not of that package
import { hasRedis, startRedis } from '../../redis/test/servers.js';
import { compile, root, userProject } from './project.js';

const run = promisify(execFile);
const { folder, remove } = userProject();
afterAll(remove);

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const examples = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    return Array.from(text.matchAll(/^```ts\n(.*?)^```$/gms), ({ 1: code, index }) => {
      const name = `${page}:${text.slice(0, index).split('\n').length}`;
      return { name, code, file: join(folder, name.replace(/\W/g, '-')) };
    });
  });

const CHECKED_LINE = /console\.log\((.*)\); \/\/ => (.*)$/gm;
const MARK = 'checked: ';

test('the examples compile', () => {
  for (const { file, code } of examples) writeFileSync(`${file}.ts`, code);
  expect(compile(examples.map(({ file }) => `${file}.ts`)).errors()).toBe('');
});

test.for(examples.map((example) => [example.name, example]))(
  '%s prints what it says',
  async ([, { code, file }], { skip }) => {
    const needsRedis = code.includes('REDIS_URL');
    skip(needsRedis && !hasRedis, 'redis-server is not on the PATH');
    const redis = needsRedis ? await startRedis() : undefined;
    onTestFinished(() => redis?.stop());

    const marked = code.replace(CHECKED_LINE, `console.log('${MARK}' + formatOnOneLine($1));`);
    const preamble = `import { formatWithOptions } from 'node:util';
    const formatOnOneLine = (...values) => formatWithOptions({ breakLength: Infinity }, ...values);\n`;
    writeFileSync(`${file}.js`, ts.transpile(preamble + marked, { target: ts.ScriptTarget.ESNext }));

    const env = { ...process.env, REDIS_URL: redis?.url };
    const { stdout } = await run(process.execPath, [`${file}.js`], { cwd: mkdtempSync(file), env });
    const printed = stdout.split('\n').filter((line) => line.startsWith(MARK));
    expect(printed).toEqual(Array.from(code.matchAll(CHECKED_LINE), (match) => MARK + match[2]));
  },
);

test('the cities example prints its rows, plan and times', async () => {
  const tsx = ['--import', 'tsx', 'docs/examples/cities.ts'];
  const env = { ...process.env, TSX_TSCONFIG_PATH: 'docs/examples/tsconfig.json' };
  const { stdout } = await run(process.execPath, tsx, { cwd: root, env });
  expect(stdout).toMatch(/135,233 cities.*µs with indexes.*index +country = 'NZ'.*Page 0.*'Auckland'.*Page 1/s);
});
