import { BaseTokenScanner, deserialize, evaluateTerm, LimitError, parseDocument, parseTerm } from '@trl/terms';
import { printDocument, printTerm, rewrite, SerializationError, serialize, shareCommonTerms } from '@trl/terms';
import { Term, termFromJson, termToJson, ValueReader, ValueWriter } from '@trl/terms';
import { describe, expect, test } from 'vitest';
import { errorOf } from './arbitraries.js';

const repeat = (count, piece) => Array.from({ length: count }, (_, i) => piece(i)).join('');
const wrapped = (count, core, wrap) => Array.from({ length: count }).reduce(wrap, core);
const doubled = (count, core) => wrapped(count, parseTerm(core), (term) => Term.compound('add', [term, term]));
const documentOf = (term) => ({ statements: [{ kind: 'term', labels: [], term }], rules: [] });

test('a name of ten million letters beyond Latin-1 does not overflow the stack', () => {
  const name = `a${'я'.repeat(1e7)}z`;
  expect(parseTerm(name).functor.length).toBe(name.length);
  expect(serialize({ [name]: 1 }).length).toBe(name.length + 'root: object<>(1);'.length);
  expect(new BaseTokenScanner(name).next().text.length).toBe(name.length);
});

test('the levels of a very deep term are told apart without comparing them', () => {
  const term = wrapped(150_000, Term.number(1), (inner) => Term.compound('f', [inner]));
  expect(shareCommonTerms(documentOf(term)).rules).toEqual([]);
});

test('a message does not repeat a long input', () => {
  const { message } = errorOf(() => deserialize(`root: regexp("${'a'.repeat(10_000)}(","");`));
  expect(message).toMatch(/^Cannot construct 'regexp'.*….*Unterminated group/);
  expect(message.length).toBeLessThan(1000);
});

describe('a term that shares subterms 2^60 times over', () => {
  test('is refused by whatever would have to walk all of it', () => {
    const term = doubled(60, '1');
    const asRule = { statements: [], rules: [{ kind: 'rule', head: term, body: term }] };
    expect(() => evaluateTerm(term)).toThrow(/maxExpandedSize/);
    expect(() => termToJson(term)).toThrow(/maxExpandedSize/);
    expect(() => rewrite(documentOf(term))).toThrow(/maxExpandedSize/);
    expect(() => rewrite(asRule)).toThrow(/maxExpandedSize/);
    expect(() => printTerm(term)).toThrow(SerializationError);
  });

  test('passes when it is smaller, unless the limit is too', () => {
    expect(evaluateTerm(doubled(10, '1'))).toBe(1024);
    expect(evaluateTerm(doubled(2, '1'), { limits: { maxExpandedSize: 7 } })).toBe(4);
    expect(() => evaluateTerm(doubled(2, '1'), { limits: { maxExpandedSize: 6 } })).toThrow(LimitError);
  });

  test('is shared, even with variables in it', () => {
    const { statements, rules } = shareCommonTerms(documentOf(doubled(60, 'f(:x,g(1))')));
    expect(printDocument({ statements: [], rules })).toBe('g0 => g(1);');
    expect(statements[0].term.termEqual(doubled(60, 'f(:x,g0)'))).toBe(true);
  });

  test('is converted from its JSON form', () => {
    const one = { type: 'constant', datatype: 'number', value: 1 };
    const json = wrapped(60, one, (part) => ({ type: 'operation', operator: 'add', operands: [part, part] }));
    expect(termFromJson(json).termEqual(doubled(60, '1'))).toBe(true);
    expect(() => termFromJson(json, { limits: { maxDepth: 59 } })).toThrow(LimitError);
  });
});

test('text too long for one string is a SerializationError', () => {
  const text = 'x'.repeat(2 ** 22);
  expect(() => printTerm(doubled(10, `"${text}"`))).toThrow(/too long for one string/);
  expect(() => new ValueWriter().write(Array(128).fill(text))).toThrow(/too long for one string/);
});

describe('many rules', () => {
  test('for one name are told apart by an argument', () => {
    const table = repeat(5000, (i) => `f(k,:x,${i}) => g(${i},:x);`);
    const { statements } = rewrite(parseDocument(`(f(k,a,7),f(k,b,4999),f(k,c,no),f(k));${table}`));
    expect(String(statements[0].term)).toBe('(g(7,a),g(4999,b),f(k,c,no),f(k))');
  });

  test('are indexed once for all the values of a stream', () => {
    const text = repeat(2000, (i) => `f${i}(:x) => (:x);`) + repeat(2000, (i) => `v: f${i}(${i});`);
    const values = new ValueReader({ limits: { maxRewriteSteps: 5000 } }).read(text);
    expect(values.map(({ value }) => value)).toEqual(Array.from({ length: 2000 }, (_, i) => [i]));
  });

  test('that keep coming between the values of a stream reach a limit', () => {
    const text = repeat(200, (i) => `f${i}(:x) => (:x); v: f${i}(${i});`);
    expect(new ValueReader().read(text).at(-1).value).toEqual([199]);
    expect(() => new ValueReader({ limits: { maxRewriteSteps: 5000 } }).read(text)).toThrow(LimitError);
  });
});

test('looking for unused variable names counts as rewriting', () => {
  const text = `(:x${repeat(2000, (i) => `,:x_${i + 1},f(1)`)}); f(:x) => g(:x);`;
  expect(() => rewrite(parseDocument(text))).toThrow(/maxRewriteSteps/);
});
