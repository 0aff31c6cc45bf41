import { LimitError, parseDocument, ParseError, parseTerm, printDocument, printTerm } from '@trl/terms';
import { StatementReader, Term } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cut, errorOf, mutated, outcomeOf, seeded, terms } from './arbitraries.js';

const reprint = (text, options) => printDocument(parseDocument(text, options), options);

describe('parsing and printing', () => {
  test('statements come before rules, with spaces only after labels and around arrows', () => {
    const text = 'f( :x ) => ( :x ) ; a , b.c : g < m > ( -1.50 ) ;; "s" ;';
    expect(reprint(text)).toBe('a,b.c: g<m>(-1.50);"s";f(:x) => (:x);');
    expect(reprint('a;b=>c;', { pretty: true })).toBe('a;\nb => c;\n');
    expect(reprint(';;')).toBe(';');
  });

  test('a byte-order mark, CRLF, exponents, a last comment, a tight label and quoted members are read', () => {
    expect(reprint('\uFEFFroot:a;\r\nx::y; // c\r\no<"US Gross","b">(1e3,2);// end')).toBe(
      'root: a;x: :y;o<"US Gross",b>(1e3,2);',
    );
  });

  test('a printed term parses to an equal one', () => {
    fc.assert(
      fc.property(terms, (term) => parseTerm(printTerm(term)).termEqual(term)),
      seeded(),
    );
  });

  test.each([
    ['', 1, 1, /Expected a statement/],
    ['// only;', 1, 9, /Expected a statement/],
    ['a; b', 1, 5, /Expected ';'/],
    ['(1,);', 1, 4, /Expected a term but found '\)'/],
    ['\uFEFFf(1 2);', 1, 5, /Expected ',' or '\)'/],
    ['a;\r\n  f<x,y>(1);', 2, 11, /one argument for each member/],
    ['f<x,x>(1,2);', 1, 5, /'x' again/],
    ['f<x.y>(1);', 1, 4, /no dots/],
    ['f<x>;', 1, 5, /Expected '\('/],
    ['a,b;', 1, 4, /Expected ':'/],
    ['l: a => b;', 1, 6, /Expected ';'/],
    ['é;', 1, 1, /Expected a term/],
    ['1.;', 1, 2, /Expected ';'/],
    ['a.;', 1, 3, /a name after/],
    [': x;', 1, 2, /variable's name/],
    ['"abc;', 1, 1, /closing quote/],
    ['"C:\\dir";', 1, 4, /rawStrings/],
  ])('%j is refused at %i:%i', (text, line, column, message) => {
    const error = errorOf(() => parseDocument(text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ line, column, message: expect.stringMatching(message) });
  });

  test('an error shows its place, and no control character of the input', () => {
    expect(errorOf(() => parseTerm('f(a,\n  b \u001b[2J)')).message).toBe(
      "Expected ',' or ')' but found '\\u001b' at line 2, column 5\n    b \\u001b[2J)\n      ^",
    );
  });

  test('brackets nest 1,000 deep, unless the limit is changed', () => {
    const nested = (depth) => '('.repeat(depth) + ')'.repeat(depth);
    expect(parseTerm(nested(1000)).depth).toBe(1000);
    expect(() => parseTerm(nested(1001))).toThrow(/maxDepth is 1000. Raise it with/);
    expect(() => parseDocument('('.repeat(1e6))).toThrow(LimitError);
    expect(() => parseTerm(nested(3), { limits: { maxDepth: 2 } })).toThrow(LimitError);
    expect(() => parseTerm('a', { limits: { maxDepth: NaN } })).toThrow(/positive number/);
  });
});

describe('strings', () => {
  test("escapes are JSON's, and a raw newline is accepted", () => {
    expect(parseTerm('"a\\n\\ud800\\/\nb"').functor).toBe('a\n\ud800/\nb');
    expect(printTerm(Term.string('"\\\n\ud800é'))).toBe('"\\"\\\\\\n\\ud800é"');
  });

  test('rawStrings decodes nothing, and refuses what it cannot write', () => {
    const options = { rawStrings: true };
    expect(parseTerm('"C:\\dir\\\\"q"', options).functor).toBe('C:\\dir\\\\"q');
    expect(reprint('"a\\"b\n";', options)).toBe('"a\\"b\n";');
    for (const text of ['a"b', 'a\\']) expect(() => printTerm(Term.string(text), options)).toThrow(/rawStrings/);
  });
});

describe('a StatementReader', () => {
  function readAll(chunks, options) {
    const reader = new StatementReader(options);
    const all = chunks.flatMap((chunk) => reader.read(chunk));
    reader.end();
    return { statements: all.filter(({ kind }) => kind === 'term'), rules: all.filter(({ kind }) => kind === 'rule') };
  }

  test('gives the statements or the fault that parseDocument gives, however the text is cut', () => {
    const documents = fc.tuple(terms, terms, terms).map(([a, b, c]) => `\uFEFFp,q: ${a}; // ";\r\n${b} => ${c};\n//;`);
    const summary = ({ result, error }) => (error ? [error.name, error.line, error.column] : printDocument(result));
    const property = fc.property(mutated(documents), fc.array(fc.nat()), fc.boolean(), (text, places, rawStrings) => {
      const whole = summary(outcomeOf(() => parseDocument(text, { rawStrings })));
      expect(summary(outcomeOf(() => readAll(cut(text, places), { rawStrings })))).toEqual(whole);
      expect(summary(outcomeOf(() => readAll(text.split(''), { rawStrings })))).toEqual(whole);
    });
    fc.assert(property, seeded(1000));
  });

  test('gives a statement as soon as it is closed', () => {
    const reader = new StatementReader();
    expect(['a; b', '(1', ');'].map((chunk) => reader.read(chunk).length)).toEqual([1, 0, 1]);
  });

  test('does not read on after a fault, which would leave a gap', () => {
    const reader = new StatementReader();
    const fault = errorOf(() => reader.read('a; b c; d; e('));
    expect(errorOf(() => reader.read('z;'))).toBe(fault);
    expect(errorOf(() => reader.end())).toBe(fault);
  });

  test('refuses bytes, and a statement past its limit', () => {
    expect(() => new StatementReader().read(new Uint8Array(1))).toThrow(/decode bytes first/);
    expect(() => readAll(['"abc', 'def', 'ghi'], { limits: { maxStatementLength: 8 } })).toThrow(/maxStatementLength/);
  });
});
