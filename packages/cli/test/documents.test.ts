import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CITIES, file, trl } from './harness.js';

const GEOJSON = '{"type": "FeatureCollection", "bbox": [0, 0, 1, 1], "features": [\n{"id": 1},\n{"id": 2}\n]}';
const PAGE = '{"data": [{"a": 1}, {"a": 2}]}';
const count = async (path, name, options = [], input = '') => {
  const { code, out, err } = await trl(['query', path, `select count() as n from ${name}`, ...options], {
    input,
    step: 1,
  });
  return { n: code === 0 ? JSON.parse(out)[0].n : undefined, err };
};

test.each(['map.geojson', 'map.json'])('%s names its lists, and --rows reads one', async (name) => {
  const path = file(name, GEOJSON);
  expect(await count(path, 'map')).toEqual({
    err: expect.stringContaining('--rows features (2 rows) or --rows bbox (4 rows)'),
  });
  expect(await count(path, 'map', ['--rows', 'features', '--key', 'id'])).toEqual({ n: 2, err: '' });
  expect((await count(path, 'map', ['--rows', 'type'])).err).toMatch(/no list at 'type'.*--rows features/);
  expect((await trl(['convert', path, '--rows', 'features', '--to', 'jsonl'])).out).toBe('{"id":1}\n{"id":2}\n');
});

test('a document on one line is one row, with a warning unless it is said to be JSON Lines', async () => {
  expect(await count('-', 'stdin', [], PAGE)).toEqual({ n: 1, err: expect.stringMatching(/warning.*--rows data/) });
  expect(await count('-', 'stdin', ['--from', 'jsonl'], PAGE)).toEqual({ n: 1, err: '' });
  expect(await count('-', 'stdin', [], `[${PAGE}]`)).toEqual({ n: 1, err: '' });
  expect(await count(file('page.jsonl', PAGE), 'page')).toEqual({ n: 1, err: '' });
});

test.each([
  [PAGE, 'data', 2],
  [`${PAGE}\n${PAGE}`, 'data', 4],
  ['{"a": {"b c": [[1, 2]]}}', 'a.b c', 1],
  ['[{"page": 1}, [1, 2, 3]]', '1', 3],
  ['root: object<data>((1, 2));', 'data', 2],
])('--rows reads %j', async (input, path, n) => {
  expect(await count('-', 'stdin', ['--rows', path], input)).toEqual({ n, err: '' });
});

test('gzip is read from a file or a pipe, and other archives are named', async () => {
  const packed = gzipSync(JSON.stringify(CITIES));
  expect(await count(file('rows.json.gz', packed), 'rows')).toEqual({ n: 3, err: '' });
  expect(await count('-', 'stdin', [], Buffer.concat([gzipSync('1\n'), gzipSync('2\n')]))).toEqual({ n: 2, err: '' });
  expect(await count('-', 'stdin', [], packed.subarray(0, -4))).toEqual({ err: expect.stringContaining('cut off') });
  expect((await count('-', 'stdin', [], 'PK\x03\x04')).err).toContain('a zip file');
});
