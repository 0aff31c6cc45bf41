import { deserialize, serialize } from '@trl/terms';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { CITIES, file, folder, trl } from './harness.js';

const cities = file('cities.json', JSON.stringify(CITIES));
const LARGEST = "select name, population from cities where country = 'NZ' order by population desc";
const query = async (statement, ...options) => JSON.parse((await trl(['query', cities, statement, ...options])).out);

test('a result is JSON in a pipe and a table on a terminal, unless --format says otherwise', async () => {
  const rows = [CITIES[1], CITIES[0]].map(({ name, population }) => ({ name, population }));
  const table = 'name      population\n--------  ----------\nAuckland      417910\nŌtaki 😀        6000\n';
  const as = async (format) => (await trl(['query', cities, LARGEST, '--format', format], { columns: 80 })).out;
  expect(await query(LARGEST)).toEqual(rows);
  expect(await trl(['query', cities, LARGEST], { columns: 80 })).toEqual({ code: 0, out: table, err: '' });
  expect((await trl(['query', cities, LARGEST, '--format=table'])).out).toBe(table);
  expect(JSON.parse(await as('json'))).toEqual(rows);
  expect(await as('jsonl')).toBe(rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  expect(deserialize(await as('trl'))).toEqual(rows);
});

test('keys are row numbers or come from --key, and each --index is used', async () => {
  const keys = 'select key() as k from cities order by k';
  expect(await query(keys)).toEqual([{ k: 1 }, { k: 2 }, { k: 3 }]);
  expect(await query(keys, '--key', 'id')).toEqual([{ k: 7 }, { k: 8 }, { k: 9 }]);
  for (const [index, condition] of Object.entries({ country: "= 'DE'", 'loc.lat': '< -40' })) {
    const statement = `explain plan for select * from cities where ${index} ${condition}`;
    expect((await query(statement, '--index', 'country', '--index', 'loc.lat')).steps[0]).toMatchObject({ index });
  }
});

test('each file is a cache, and a statement is trusted and changes no file', async () => {
  const args = ['query', cities, '-', file('my-data.jsonl', '1\n2')];
  const run = (statement) => trl([...args, statement], { input: '{"name":"ab"}' });
  expect((await run('select name.toUpperCase() as loud from stdin')).out).toContain('{"loud":"AB"}');
  expect((await run('delete from `my-data`')).out).toBe('2\n');
  expect(readFileSync(args[3], 'utf8')).toBe('1\n2');
  expect(await run('select * from my')).toMatchObject({
    code: 1,
    err: expect.stringContaining('cities, stdin, `my-data`'),
  });
});

test('no control character in the data reaches the terminal', async () => {
  const rows = [{ '\x1b]0;x\x07': 'a\nb\x1b[31m\x9b\u202e', nested: ['\x7f\u2066'] }];
  const input = JSON.stringify(rows);
  const run = (format, data = input) => trl(['query', '-', 'select * from stdin', '--format', format], { input: data });
  const [table, json, terms, fault] = [
    await run('table'),
    await run('json'),
    await run('trl'),
    await run('json', '[\x1b[2J]'),
  ];
  expect(table.out).toContain(String.raw`a\nb\u001b[31m\u009b\u202e`);
  expect([JSON.parse(json.out), deserialize(terms.out), fault.code]).toEqual([rows, rows, 1]);
  expect(table.out + json.out + terms.out + fault.err).toMatch(/^[ -~\n]+$/);
});

test('a table takes rows of any shape, and fits the terminal without cutting a number', async () => {
  const show = async (rows) =>
    (await trl(['query', '-', 'select * from stdin'], { input: serialize(rows), columns: 30 })).out;
  expect(await show([{ a: '東'.repeat(40), b: 1234567890123456 }, { a: null }])).toBe(
    'a                            b\n------------  ----------------\n東東東東東…   1234567890123456\nnull\n',
  );
  expect(await show([1, { a: 1 }, null])).toBe('value\n--------\n1\n{ a: 1 }\nnull\n');
  expect(await show([])).toBe('No rows\n');
});

test('convert goes there and back, for rows and for any other value', async () => {
  for (const value of [CITIES, { settings: { deep: [1.5, null] } }, []]) {
    const there = await trl(['convert', file('data.json', JSON.stringify(value)), '--to', 'trl']);
    expect(deserialize(there.out)).toEqual(value);
    expect(JSON.parse((await trl(['convert', file('data.trl', there.out), '--to', 'json'])).out)).toEqual(value);
  }
});

test('what JSON has no type for is converted with a warning, and what has no end is refused', async () => {
  const convert = (input) => trl(['convert', '-', '--to', 'jsonl'], { input });
  const { out, err } = await convert(
    serialize([new Date(0), new Set([1n]), new Map([[1, NaN]]), /a/g, Uint8Array.of(1)]),
  );
  expect(out).toBe('"1970-01-01T00:00:00.000Z"\n[1]\n[[1,null]]\n"/a/g"\n"AQ=="\n');
  expect(err).toMatch(/warning: .*dates.*sets.*maps.*NaN.*regular expressions.*bytes/);
  const doubling = Array.from({ length: 60 }, (_, i) => `a${i} => (a${i + 1},a${i + 1});`).join('');
  for (const input of ['root: (1,a); a => (a);', `root: (1,a0); ${doubling} a60 => 1;`]) {
    expect(await convert(input)).toEqual({ code: 1, out: '', err: expect.stringContaining('only as TRL') });
  }
});

test.each([
  [[], 2, 'Expected query, repl or convert.'],
  [['quer'], 2, "but got 'quer'"],
  [['query', '--keys', 'id'], 2, "Unknown option '--keys'."],
  [['query', cities], 2, 'and then a statement'],
  [['query', cities, 'select', 'name'], 2, 'put it in quotes'],
  [['query', cities, cities, LARGEST], 2, "both be the cache 'cities'"],
  [['query', cities, LARGEST, '--format', 'csv'], 2, "table, json, jsonl, trl, but got 'csv'"],
  [['convert', cities], 2, '--to json, jsonl or trl'],
  [['convert', cities, '--to', 'trl', '--key', 'id'], 2, 'no option --key'],
  [['repl', '--index', 'a..b'], 2, '--index takes a path'],
  [['repl', '-'], 2, '- cannot be a file'],
  [['query', 'missing.json', LARGEST], 1, 'missing.json: no such file or directory'],
  [['convert', folder, '--to', 'trl'], 1, 'directory'],
  [['query', cities, 'select name frm cities'], 1, 'column 13'],
])('bad arguments %# give one message', async (args, code, message) => {
  expect(await trl(args)).toEqual({ code, out: '', err: expect.stringContaining(message) });
});

test('--help and --version', async () => {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  expect(await trl(['--version'])).toEqual({ code: 0, out: `${version}\n`, err: '' });
  expect(await trl(['query', '-h'])).toEqual({ code: 0, out: expect.stringContaining('trl convert <file>'), err: '' });
});

test('as a process, it takes a closed pipe quietly, and exits with 1 on a fault', async () => {
  const bin = fileURLToPath(new URL('../src/bin.ts', import.meta.url));
  const start = (path) => spawn(process.execPath, ['--import', 'tsx', bin, 'convert', path, '--to', 'jsonl']);
  const endOf = (child) => Promise.all([text(child.stderr), once(child, 'exit').then(([code]) => code)]);
  const cutShort = start(file('long.jsonl', `"${'x'.repeat(1000)}"\n`.repeat(3000)));
  cutShort.stdout.once('data', () => cutShort.stdout.destroy());
  expect(await endOf(cutShort)).toEqual(['', 0]);
  expect(await endOf(start(file('bad.json', '[oops]')))).toEqual([expect.stringContaining('line 1, column 2'), 1]);
});
