import { deserialize, parseDocument, ParseError, ValueReader, ValueWriter } from '@trl/terms';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cut, graphs, listing, mappings, seeded, trees } from './arbitraries.js';

function readAll(chunks) {
  const reader = new ValueReader({ mappings });
  const values = chunks.flatMap((chunk) => reader.read(chunk));
  reader.end();
  return values;
}

test('each value is one line, after the shapes that it brings', () => {
  const writer = new ValueWriter({ shapes: true });
  const tags = ['a'];
  expect([{ id: 1 }, { id: 2 }, [tags, tags], [tags, tags]].map((value) => writer.write(value, 'row'))).toEqual([
    'o0(:a) => object<id>(:a);\nrow: o0(1);\n',
    'row: o0(2);\n',
    'l0 => ("a");row: (l0,l0);\n',
    'l1 => ("a");row: (l1,l1);\n',
  ]);
});

test('values come back however the text is cut, and the whole is a document for deserialize', () => {
  const values = fc.array(fc.oneof(trees, graphs), { minLength: 1, maxLength: 5 });
  const property = fc.property(values, fc.boolean(), fc.array(fc.nat()), (values, shapes, places) => {
    const writer = new ValueWriter({ mappings, shapes, strict: true });
    const text = values.map((value, i) => writer.write(value, `v${i}`)).join('');
    const expected = values.map((value, i) => [[`v${i}`], listing(value)]);
    expect(readAll(cut(text, places)).map(({ labels, value }) => [labels, listing(value)])).toEqual(expected);
    expect(listing(deserialize(text, { mappings, label: 'v0' }))).toEqual(listing(values[0]));
  });
  fc.assert(property, seeded(500));
});

test('a refused value leaves the document sound', () => {
  const writer = new ValueWriter({ shapes: true });
  expect(() => writer.write([{ id: 1 }, () => 1], 'row')).toThrow(/row\[1\]/);
  expect(readAll([writer.write({ id: 2 })])).toEqual([{ labels: ['root'], value: { id: 2 } }]);
});

test('no end of member lists does not give no end of shapes', () => {
  const writer = new ValueWriter({ shapes: true });
  const values = Array.from({ length: 5000 }, (_, i) => ({ [`key${i}`]: i }));
  const text = values.map((value) => writer.write(value)).join('');
  expect(parseDocument(text).rules).toHaveLength(4096);
  expect(readAll([text]).map(({ value }) => value)).toEqual(values);
});

test('a definition lasts for one statement, and other rules for the rest of the document', () => {
  expect(readAll(['f(:x) => (:x); a => 1; f(a); n: f(2);']).map(({ value }) => value)).toEqual([[1], [2]]);
  expect(() => readAll(['a => 1; n: a; n: a;'])).toThrow(/identifier 'a'/);
});

test('a value that cannot be read ends the document', () => {
  const reader = new ValueReader();
  expect(() => reader.read('a: nope; a: 2;')).toThrow(/'nope'/);
  expect(() => reader.read('a: 3;')).toThrow(/'nope'/);
  expect(() => reader.end()).toThrow(/'nope'/);
});

test('a fault has its line in the whole document, and a cut-off document is refused', () => {
  expect(() => readAll(['\uFEFFa: 1;\r\n', 'a: 2;\r\na: (', '3,);'])).toThrow(/line 3, column 7/);
  expect(() => readAll(['a: 1;\na: (2'])).toThrow(ParseError);
});
