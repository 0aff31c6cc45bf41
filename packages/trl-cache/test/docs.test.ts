// Every `ts` block in the docs is run. A line `console.log(x); // => text` must print that text.
// types.test.ts compiles them.
import { execFile } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, expect, onTestFinished, test } from 'vitest';
/* eslint-disable import-x/no-relative-packages -- parts of the tests, and not of those packages */
import { hasPostgres, startPostgres } from '../../postgres/test/servers.js';
import { hasRedis, startRedis } from '../../redis/test/servers.js';
/* eslint-enable import-x/no-relative-packages */
import { examples } from './examples.js';
import { root, userProject } from './project.js';

const run = promisify(execFile);
const { folder, remove } = userProject();
afterAll(remove);

const CHECKED_LINE = /console\.log\((.*)\); \/\/ => (.*)$/gm;
const MARK = 'checked: ';

/** An example that names one of these variables gets an empty server of its own. */
const SERVERS = [
  { variable: 'REDIS_URL', isInstalled: hasRedis, start: startRedis },
  { variable: 'DATABASE_URL', isInstalled: hasPostgres, start: startPostgres },
];

test.for(examples.map((example) => [example.name, example]))(
  '%s prints what it says',
  async ([, { code, fileName }], { skip }) => {
    const env = { ...process.env };
    for (const { variable, isInstalled, start } of SERVERS.filter(({ variable }) => code.includes(variable))) {
      skip(!isInstalled, `no server is installed for ${variable}`);
      const server = await start();
      onTestFinished(() => server.stop());
      env[variable] = server.url;
    }

    const file = join(folder, fileName);
    const marked = code.replace(CHECKED_LINE, `console.log('${MARK}' + formatOnOneLine($1));`);
    const preamble = `import { formatWithOptions } from 'node:util';
    const formatOnOneLine = (...values) => formatWithOptions({ breakLength: Infinity }, ...values);\n`;
    // ES2023 has no `using`, so that is rewritten for a Node that lacks it.
    const options = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext };
    writeFileSync(`${file}.js`, ts.transpile(preamble + marked, options));

    const { stdout } = await run(process.execPath, [`${file}.js`], { cwd: mkdtempSync(file), env });
    const printed = stdout.split('\n').filter((line) => line.startsWith(MARK));
    expect(printed).toEqual(Array.from(code.matchAll(CHECKED_LINE), (match) => MARK + match[2]));
  },
);

test('the cities example prints its rows, plan and times', async () => {
  const { stdout } = await run(process.execPath, ['--import', 'tsx', 'docs/examples/cities.ts'], { cwd: root });
  expect(stdout).toMatch(/135,233 cities.*µs with indexes.*index +country = 'NZ'.*Page 0.*'Auckland'.*Page 1/s);
});
