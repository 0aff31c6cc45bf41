import { Cache } from '@trl/cache';
import { deserialize, serialize } from '@trl/terms';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CITIES, file, trl } from './harness.js';

const cache = new Cache();
cache.putAll(CITIES.map((city) => [city.id, city]));
const SAMPLES = {
  'c.json': JSON.stringify(CITIES, null, 2),
  'c.jsonl': CITIES.map((city) => JSON.stringify(city)).join('\n'),
  'c.trl': serialize(CITIES, { shapes: true, pretty: true }),
  'c.snapshot': [...cache.snapshot()].join(''),
};
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

const rowsOf = async (args, options) => {
  const { code, out, err } = await trl(['convert', ...args, '--to', 'json'], options);
  expect([code, err.replace(/.*of a snapshot.*\n/, '')]).toEqual([0, '']);
  return JSON.parse(out);
};
const faultOf = async (name, contents, ...options) => {
  const { code, out, err } = await trl(['query', file(name, contents), ...options, 'select * from c']);
  expect([code, out]).toEqual([1, '']);
  return err;
};

test.each(Object.entries(SAMPLES))('%s gives the same rows however it was saved', async (name, sample) => {
  for (const encode of ENCODINGS) {
    for (const mark of ['', '\uFEFF']) {
      for (const end of ['\n', '\r\n', '\r', '\n\n']) {
        const input = encode(mark + `\n${sample}\n`.replaceAll('\n', end));
        expect(await rowsOf([file(name, input)])).toEqual(CITIES);
        expect(await rowsOf(['-'], { input, step: 3 })).toEqual(CITIES);
      }
    }
  }
});

test('the format is told from the content where the name misleads, or else by --from', async () => {
  expect(await rowsOf([file('lines.json', SAMPLES['c.jsonl'])])).toEqual(CITIES);
  expect(await rowsOf([file('array.jsonl', SAMPLES['c.json'])])).toEqual(CITIES);
  expect(await rowsOf(['-'], { input: CITIES.map((city) => JSON.stringify(city, null, 2)).join('\n') })).toEqual(
    CITIES,
  );
  expect(await rowsOf(['-'], { input: '[1]\n[2]' })).toEqual([[1], [2]]);
  expect(await rowsOf(['-'], { input: 'null\n\uFEFF"a"' })).toEqual([null, 'a']);
  expect(await rowsOf(['-', '--from', 'jsonl'], { input: '[1]' })).toEqual([[1]]);
});

test('a mutated JSON array is read as JSON.parse reads it, or refused with its line', async () => {
  const values = fc.array(fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom(...'a":,]}\\\n😀') }), {
    maxLength: 4,
  });
  const edits = fc.constantFrom(undefined, undefined, '', ...'",:[]{}\\\n0-e');
  const property = fc.asyncProperty(values, edits, fc.nat(), fc.nat(9), async (rows, edit, place, step) => {
    const characters = [...JSON.stringify(rows, null, step % 2)];
    const input = (edit === undefined ? characters : characters.with(1 + (place % (characters.length - 1)), edit)).join(
      '',
    );
    const { code, out, err } = await trl(['convert', '-', '--from', 'json', '--to', 'json'], { input, step: step + 1 });
    if (code === 0) return void expect(JSON.parse(out)).toEqual(JSON.parse(input));
    expect(err).toMatch(/^trl: stdin: .* line \d+/);
    if (!/repeated|too large/.test(err)) expect(() => JSON.parse(input)).toThrow();
  });
  await fc.assert(property, { seed: 5, numRuns: 1000 });
});

test.each([
  ['c.json', '[\n {"a": 1},\n {"a": oops}\n]', 'Expected a JSON value at line 3, column 8'],
  ['c.json', '[\n {"a": 1}\n {"a": 2}\n]', "Expected ',' or ']' at line 3, column 2"],
  ['c.json', '[\n 1,\n]', 'Expected a JSON value at line 3, column 1'],
  ['c.json', '[\n "a,\n "b"]', 'A string is not closed at line 2, column 2'],
  ['c.json', '[1,\n]', 'no comma after the last item'],
  ['c.jsonl', '{"a": 1, }', 'no comma after the last item'],
  ['c.json', '[{"a": NaN}]', 'write null'],
  ['c.json', '// rows\n[1]', 'no comments'],
  ['c.json', "[{'a': 1}]", 'only double quotes'],
  ['c.txt', '```json\n[1]\n```', 'Markdown fence'],
  ['c.json', '[\n 1,\n 2', 'cut off: the text stops at line 3'],
  ['c.json', '[1]\n[2]', 'more after the array (for JSON Lines, pass --from jsonl) at line 2'],
  ['c.json', '{"rows": []}', 'Expected a list of rows'],
  ['c.json', ' \n', 'The file is empty'],
  ['c.json', '[\n1e999]', 'too large at line 2'],
  ['c.json', '['.repeat(50_000) + ']'.repeat(50_000), 'nested more than 1000 deep at line 1'],
  ['c.jsonl', '{"a":1}\r\n\r\n{"a":2\r\n{"a":3}', "Expected ',' or '}', but the text stops at line 3, column 7"],
  ['c.jsonl', '{}\n{"a":{"b":1,"\\u0062":2}}', 'This key is repeated in its object at line 2, column 13'],
  ['c.jsonl', Buffer.from('{}\n{}\n{"a":"K\xf6ln"}', 'latin1'), 'not UTF-8 at line 3'],
  ['c.jsonl', Buffer.from(`${'{}\r'.repeat(30_000)}"\xc3`, 'latin1'), 'not UTF-8 at line 30001'],
  ['c.jsonl', Buffer.from('\uFEFF{}\n"\ud83d"', 'utf16le'), 'not UTF-16LE at line 2'],
  ['c.json', Buffer.from('[\0]\0', 'utf16le'), 'UTF-32'],
  ['c.csv', 'name;age\nAda;36', 'does not look like JSON'],
  ['c.trl', 'root: (1,\n2 3);', 'at line 2, column 3'],
  ['c.trl', 'root: (1,\n\n  (2, date("x")));', '(at root[1][1]), in the row at line 3'],
  [
    'c.trl',
    'root: (a,\nb);\na => 1;',
    "Unknown identifier 'b': no rule defines it and no constant is mapped (at root[1]), in the row at line 2",
  ],
  ['c.trl', SAMPLES['c.snapshot'].replace('Auckland', 'Aukland'), 'The snapshot is damaged'],
])('fault %# in %s is named with its place', async (name, contents, message) => {
  const err = await faultOf(name, contents);
  expect(err).toContain(`trl: ${name}: `);
  expect(err).toContain(message);
});

test('a key that is repeated or missing is an error', async () => {
  const rows = '{"a":{"id":1}}\n\n{"a":{"id":2}}\n{"a":{"id":1}}';
  expect(await faultOf('c.jsonl', rows, '--key', 'a.id')).toBe(
    'trl: c.jsonl: The key 1 at line 4 (row 3) is repeated: it is also at line 1 (row 1).\n',
  );
  expect(await faultOf('c.trl', serialize([{ id: [1] }, { id: [1n] }]), '--key', 'id')).toContain(
    'line 1 (row 2) is repeated',
  );
  expect(await faultOf('c.jsonl', rows, '--key', 'toString')).toContain("no key 'toString' at line 1");
});

test('a bad key in a TRL list is named with its line', async () => {
  const list = (last) => `r(:a) => object<id,"a,b">(:a,0);
    // root: (1, 2,
    first, root: (
      object<id,"x>(">(1, ("a,\n;", 2)), r(2),
      ${last}
    );`;
  expect(await faultOf('c.trl', list('r(2)'), '--key', 'id')).toContain(
    'at line 6 (row 3) is repeated: it is also at line 5 (row 2)',
  );
  expect(await faultOf('c.trl', list('object<>()'), '--key', 'id')).toContain("no key 'id' at line 6 (row 3)");
  expect(await faultOf('c.trl', list('r(set(1))'), '--key', 'id')).toMatch(/line 6 \(row 3\) will not do.*A key is/);
  expect(await faultOf('c.trl', 'root: rows; rows => (1);', '--key', 'id')).toContain("no key 'id' at row 1");
});

test.each([
  ['9007199254740993.0', '9007199254740992'],
  ['9.007199254740993e15', '9007199254740992'],
  ['-1234567890123456.789', '-1234567890123456.8'],
  [`0.${'1'.repeat(200)}`, '0.1111111111111111'],
  ['1e-400', '0'],
])('a number that is rounded gives a warning: %#', async (spelling, rounded) => {
  for (const input of [`[1,\n{"a": ${spelling}}]`, `1\n[${spelling}]`, `root: (1,\n(${spelling}));`]) {
    const { code, err } = await trl(['query', '-', 'select count() from stdin'], { input });
    expect([code, err]).toEqual([0, expect.stringContaining(`at line 2 is read as ${rounded}.`)]);
  }
});

test('a number that keeps its digits gives no warning, however a program printed it', async () => {
  const numbers = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 5, numRuns: 1000 });
  const spellings = numbers.flatMap((number) => [number.toExponential(), number.toExponential(16)]);
  const items = [
    ...spellings,
    '0.10000000000000001',
    '1.500000000000000000000',
    '0.0000000000000000',
    '"1e-400"',
  ].join();
  for (const input of [`[${items}]`, `root: (${items});`]) {
    expect((await trl(['query', '-', 'select count() from stdin'], { input })).err).toBe('');
  }
});

test('convert says what a TRL file has besides its values', async () => {
  const { out, err } = await trl(['convert', '-', '--to', 'trl'], { input: 'root: (Dog<id>(1)); extra: (2);' });
  expect(out).toBe('root: (object<id>(1));\n');
  expect(err).toContain('not names of classes, such as Dog, nor other labels, such as extra.');
});

test('an integer that a number would round is kept exactly, with a warning', async () => {
  const input =
    '[{"id": 9007199254740991, "text": "9007199254740993"},\n{"id":\n-9007199254740993, "__proto__": 1e30}]';
  const { code, out, err } = await trl(['convert', '-', '--to', 'trl'], { input });
  expect(deserialize(out).map(Object.entries)).toEqual([
    Object.entries({ id: 9007199254740991, text: '9007199254740993' }),
    Object.entries({ id: -9007199254740993n, ['__proto__']: 1e30 }),
  ]);
  expect([code, err]).toEqual([0, expect.stringMatching(/^trl: warning: stdin: .*-9007199254740993 at line 3/)]);
  const back = await trl(['convert', '-', '--to', 'jsonl'], { input: out });
  expect(back.out).toContain('{"id":-9007199254740993,"__proto__":1e+30}');
  expect(back.err).toContain('large integers');
});

test('empty input has no rows, and says so', async () => {
  expect(await trl(['convert', '-', '--to', 'json'])).toEqual({
    code: 0,
    out: '[]\n',
    err: expect.stringContaining('empty'),
  });
});

test('a long load shows progress on a terminal, and only there', async () => {
  const args = ['query', file('big.jsonl', `"${'x'.repeat(1000)}"\n`.repeat(3000)), 'select count() from big'];
  const { err } = await trl(args, { columns: 200 });
  expect(err).toContain('Reading big.jsonl: 100%');
  expect(err.endsWith('\r\x1b[K')).toBe(true);
  expect((await trl(args)).err).toBe('');
});
