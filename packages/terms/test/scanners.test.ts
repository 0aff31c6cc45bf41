import { BaseTokenScanner, LimitError, OPParser, OPScanner, ParseError, Term, TokenTable } from '@trl/terms';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorOf, mutated, outcomeOf, seeded } from './arbitraries.js';

const table = new TokenTable({ ignoreCase: true })
  .infix('or', 10, 'or', 'flat')
  .alias('||', 'or')
  .infix('and', 20)
  .prefix('not', 30)
  .infix('is', 40, 'equal', 'none')
  .infix('is not', 40, 'notEqual', 'none')
  .infix('<', 40, 'less', 'none')
  .infix('<=>', 40, 'compare', 'none')
  .infix('-', 50, 'subtract')
  .prefix('-', 60, 'negate')
  .infix('^', 70, 'power', 'right')
  .postfix('!', 80, 'factorial')
  .keyword('order by')
  .define(':', { prefix: ({ scanner }) => Term.variable(scanner.advanceName().value) })
  .define('?', { prefix: ({ scanner }) => Term.compound('binding', [Term.number(scanner.advance().value)]) })
  .define('[', { power: 90, infix: (parser, nest, left) => Term.compound('at', [left, ...parser.list(nest)]) });

const parse = (text, options) => new OPParser(new OPScanner(table, text, options)).parse();

describe('a BaseTokenScanner', () => {
  const scan = (text, options) => new BaseTokenScanner(text, options).scan();

  test('reads strings in either quote, quoted names and numbers', () => {
    const tokens = scan(`'it''s' "a""\\" \`US\`\` Gross\` größe 1.5e-3 10L .5f`);
    expect(tokens.map(({ value }) => value)).toEqual(["it's", 'a"\\', 'US` Gross', 'größe', '1.5e-3', '10', '0.5']);
    expect(tokens.map(({ quoted, suffix }) => quoted ?? suffix).slice(2)).toEqual([true, false, undefined, 'l', 'f']);
  });

  test('takes the longest operator, and no sign into a number', () => {
    expect(
      scan('a<=-1;b.0')
        .map(({ kind, text }) => `${kind[0]}${text}`)
        .join(' '),
    ).toBe('ia o<= o- l1 p; ib p. l0');
  });

  test('gives a bracketed run as one token, and each token its place', () => {
    const [, nest, last] = scan("f(\r\n  'a\nb', [c])\n d");
    expect(nest).toMatchObject({ kind: 'nest', open: '(', line: 1, column: 2, text: "(\r\n  'a\nb', [c])" });
    expect([...nest.tokens, last].map(({ line, column }) => `${line}:${column}`)).toEqual(['2:3', '3:3', '3:5', '4:2']);
  });

  test('has configurable punctuation and nesting', () => {
    const kinds = scan('<a>|,(', { nesting: '<>', punctuation: '|' }).map(({ kind }) => kind);
    expect(kinds).toEqual(['nest', 'punctuation', 'operator', 'operator']);
  });

  test('steps to the end and starts again', () => {
    const scanner = new BaseTokenScanner('a\nb ');
    expect([scanner.next().text, scanner.isEnd(), scanner.next().text, scanner.isEnd()]).toEqual([
      'a',
      false,
      'b',
      true,
    ]);
    expect(scanner.next()).toBeUndefined();
    scanner.reset();
    expect(scanner.next()).toMatchObject({ text: 'a', line: 1 });
  });
});

describe('an OPScanner', () => {
  test('joins the words of an operator, in any case', () => {
    const scanner = new OPScanner(table, 'IS\n Not x');
    expect([scanner.current.name, scanner.peekNext().text]).toEqual(['is not', 'x']);
    expect(scanner.advance('is not').text).toBe('IS\n Not');
  });

  test('matches aliases, and words that are not in the table, but no strings or quoted names', () => {
    const scanner = new OPScanner(table, "|| Group BY 'or' `or`; x");
    expect(['and', 'or', 'group by'].map((name) => scanner.advanceWhenMatching(name))).toEqual([false, true, true]);
    expect([scanner.matches('or'), scanner.advance().value, scanner.matches('or')]).toEqual([false, 'or', false]);
    expect([scanner.isEndOfStatement(), scanner.advance().value, scanner.isEndOfStatement()]).toEqual([
      false,
      'or',
      true,
    ]);
    expect(() => scanner.advance('from')).toThrow(/Expected 'from' but found ';' at line 1, column 22/);
  });

  test('minds case unless the table says not to', () => {
    expect(new OPScanner(new TokenTable().keyword('Or'), 'or').current.name).toBeUndefined();
  });

  test('goes into a nest and out again', () => {
    const scanner = new OPScanner(table, '(a b) c');
    scanner.pushStream(scanner.advance('('));
    scanner.advance('a');
    expect(() => scanner.popStream()).toThrow(/Expected '\)' but found 'b'/);
    scanner.advance();
    expect(scanner.current).toBeUndefined();
    scanner.popStream();
    expect(scanner.current.text).toBe('c');
  });

  test('disables a token for itself alone', () => {
    const scanner = new OPScanner(table, 'not');
    scanner.disableToken('NOT');
    expect([scanner.current.name, new OPScanner(table, 'not').current.name]).toEqual([undefined, 'not']);
    scanner.enableToken('not');
    expect(scanner.current.name).toBe('not');
  });

  test('hands on an unknown operator only when it is not strict', () => {
    expect(() => new OPScanner(table, '%').current).toThrow(/Unknown operator '%'/);
    expect(new OPScanner(table, '%', { strict: false }).advance().text).toBe('%');
  });
});

describe('an OPParser', () => {
  test.each([
    ['a OR b || c and not d', 'or(a,b,and(c,not(d)))'],
    ['1 - 2 - -3 ^ 4 ^ 5!', 'subtract(subtract(1,2),negate(power(3,power(4,factorial(5)))))'],
    ['(a or b) and c is not :or', 'and(or(a,b),notEqual(c,:or))'],
    ['a<-?1', 'less(a,negate(binding(1)))'],
    ["f(a, (), (1, 'x'), [2])[0]<=>`or`", 'compare(at(f(a,(),(1,"x"),(2)),0),name("or"))'],
    ['order is é', 'equal(order,name("é"))'],
  ])('reads %s', (text, expected) => {
    expect(String(parse(text))).toBe(expected);
  });

  test.each([
    ['', 1, /Expected an expression but found the end/],
    ['a b', 3, /Expected an operator/],
    ['a or and', 6, /found 'and'/],
    ['a order by b', 3, /found 'order'/],
    ['a < b < c', 7, /without brackets/],
    ['f(a,)', 5, /Expected an expression but found '\)'/],
    ['(a]', 3, /Expected '\)'/],
    ['(a', 3, /Expected '\)'/],
    ['a)', 2, /closes nothing/],
    ["a is 'b", 6, /closing '/],
    ['12ab', 3, /number to end/],
    ['a != b', 3, /Unknown operator '!='/],
  ])('refuses %j at column %i', (text, column, message) => {
    const error = errorOf(() => parse(text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ column, message: expect.stringMatching(message) });
  });

  test('takes operands from a hook, and can place an error at a term afterwards', () => {
    const operand = (_, token) =>
      token.suffix === 'l' ? Term.compound('bigint', [Term.string(token.value)]) : undefined;
    const parser = new OPParser(new OPScanner(table, '1 -\n (5L)'), { operand });
    const term = parser.parse();
    expect([String(term), parser.tokenOf(term).text]).toEqual(['subtract(1,bigint("5"))', '-']);
    expect(parser.error('Too large', term.termAt(2))).toMatchObject({ line: 2, column: 3 });
  });

  test('reads chains of 20,000 operators', () => {
    expect(parse(Array(20_000).fill('a is 1').join(' or ')).length).toBe(20_000);
    expect(parse(Array(20_000).fill('a').join(' and ')).depth).toBe(19_999);
  });

  test('holds all nesting to the limit', () => {
    expect(parse(`${'a or ('.repeat(1000)}b${')'.repeat(1000)}`).depth).toBe(1000);
    for (const text of ['('.repeat(1e6), `${'not '.repeat(1002)}a`, `${'2^'.repeat(5000)}2`]) {
      expect(() => parse(text)).toThrow(LimitError);
    }
    expect(() => parse(`${'-'.repeat(50_000)}1`, { limits: { maxDepth: Infinity } })).toThrow(/call stack: the limit/);
  });

  test('gives damaged text a term or a ParseError', () => {
    const source = fc.constant("f(a, 1.5e3L)[0] is not 'x' or not (`b` < -:c ^ 2!)");
    const property = fc.property(mutated(source, [...'()[]\'"`.,;-!^ 1e\n\ud800', '', 'is']), (text) => {
      const { result, error } = outcomeOf(() => parse(text));
      expect(result ?? error).toBeInstanceOf(error ? ParseError : Term);
    });
    fc.assert(property, seeded(1000));
  });
});

test('a TokenTable refuses a second meaning for a token, and an alias of nothing', () => {
  expect(() => new TokenTable().infix('+', 1, 'add').infix('+', 2, 'add')).toThrow(/already in the table/);
  expect(() => new TokenTable().alias('&&', 'and')).toThrow(/not in the table/);
  expect(() => new TokenTable().infix('+', 0, 'add')).toThrow(/positive power/);
  expect(() => new TokenTable().infix('+', 1)).toThrow(/not a TRL identifier/);
});
