import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  Extractors,
  Filters,
  LimitError,
  LimitFilter,
  ParseError,
  PriorityFilter,
  UniversalExtractor,
  parseFilter,
  parseQuery,
  where,
} from 'trl-cache';
import { RUNS, entries, errorOf, mutated, resultOrOwnError, sayableFilter } from './arbitraries.js';

const { all, any, not, equal, notEqual, less, greater, between, like, xor } = Filters;
const [a, b, c] = ['a', 'b', 'c'].map((name) => equal(name, 1));

function expectSame(actual, expected) {
  expect(String(actual)).toBe(String(expected));
  expect(actual.equals(expected)).toBe(true);
}

describe('a condition', () => {
  it.each([
    ['a == 1 AND b Is 1 && c = 1', all(a, b, c)],
    ['a != 1 or a <> 2 || a IS NOT 3', any(notEqual('a', 1), notEqual('a', 2), notEqual('a', 3))],
    ['a = 1 or b = 1 and c = 1', any(a, all(b, c))],
    ['a = 1 or b = 1 xor c = 1 and not a = 1', any(a, xor(b, all(c, not(a))))],
    ['!(a = 1 || b = 1) ^^ c = 1', xor(not(any(a, b)), c)],
    ['a is null and b is not null', all(Filters.isNull('a'), Filters.isNotNull('b'))],
    ['5 > a and 5 <= a', all(less('a', 5), Filters.greaterEqual('a', 5))],
    ['a not between -1 and +2 and b = 1', all(not(between('a', -1, 2)), b)],
    ['3 between a and b', all(Filters.lessEqual('a', 3), Filters.greaterEqual('b', 3))],
    ['a in (1) or a not in ()', any(Filters.in('a', [1]), not(Filters.in('a', [])))],
    ["'x' in tags", Filters.contains('tags', 'x')],
    ["a not ilike 'x!%' escape '!'", not(like('a', 'x!%', '!', true))],
    [
      'a contains all (1, 2) and a contains any (3, 4)',
      Filters.containsAll('a', [1, 2]).and(Filters.containsAny('a', [3, 4])),
    ],
    ['key(a.b).c = 1', equal(Extractors.key('a.b.c'), 1)],
    ['VALUE().a.0.not = 1', equal('a.0.not', 1)],
    ['`a.b``c` = 1', equal(new UniversalExtractor('a.b`c'), 1)],
    ['date > 1 and key = 1 and value = 1', all(greater('date', 1), equal('key', 1), equal('value', 1))],
    ['true and FALSE and 1 = 1 and 2 < 1', all(Filters.always(), Filters.never(), Filters.always(), Filters.never())],
  ])('reads %s', (text, expected) => expectSame(parseFilter(text), expected));

  it.each([
    [`'it''s'`, "it's"],
    [`"a ""b"" \\"`, 'a "b" \\'],
    ['-.5e1', -5],
    ['7L', 7],
    ['0.1F', 0.1],
    ['-9007199254740993', -9007199254740993n],
    ['9007199254740993d', 2 ** 53],
    ['-Infinity', -Infinity],
    ['nan', NaN],
    ['(1 + 2) * 3 - 8 / 4 % 3', 7],
    ["date('2026-01-31')", new Date(Date.UTC(2026, 0, 31))],
    ["date('2026-01-31T12:00+02:00')", new Date(Date.UTC(2026, 0, 31, 10))],
    ["{ x: [1, null], 'y z': {} }", { x: [1, null], 'y z': {} }],
  ])('reads the literal %s', (text, value) => expect(parseFilter(`a = ${text}`).value).toEqual(value));

  it('selects nulls with <>, not in and not like', () => {
    for (const text of ['a <> 1', 'a not in (1)', "a not like '%'"]) expect(parseFilter(text).evaluate({})).toBe(true);
  });

  it.each([
    ['', 1, 'Expected an expression'],
    ['a = 1 b', 7, 'the end of the text'],
    ['a ~ 1', 3, 'Unknown operator'],
    ['a = b', 3, 'Two properties'],
    ['a = 1 and active', 11, 'compared with nothing'],
    ['a < 1 < 2', 7, 'cannot follow'],
    ['a + 1 = 2', 1, 'found a property'],
    ['a = ?2', 5, 'no binding for "?2"'],
    ['a = :length', 5, 'no binding for ":length"'],
    ['a = ?0', 5, 'Expected a binding'],
    ["a in 'xy'", 3, 'Expected a list'],
    ['a like 5', 3, 'must be a string'],
    ["a like 'x!' escape '!'", 3, 'ends with its escape'],
    ["a = date('2026-02-30')", 5, 'ISO 8601'],
    ["a = date('Jan 31 2026')", 5, 'ISO 8601'],
    ['a = 1.5l', 5, 'suffix'],
    ['a.key() = 1', 3, 'can only start a path'],
    ['sum(a) > 1', 1, 'aggregate belongs in'],
    ['limit > 1', 1, 'backticks'],
    ['a = (b = 1)', 8, 'found a condition'],
  ])('refuses %j at column %i', (text, column, message) => {
    const error = errorOf(() => parseFilter(text, [1]));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toContain(message);
    expect([error.line, error.column]).toEqual([1, column]);
  });

  it('refuses the expressions that are only for reading', () => {
    const filters = [
      Filters.regex('a', /x/),
      Filters.predicate(() => true),
      equal((value) => value, 1),
      equal(Extractors.multi('a', 'b'), 1),
      equal(new UniversalExtractor('at()', [0]), 1),
      greater('a', [1]),
      Filters.in('a', [{}]),
      equal('a', new Date(NaN)),
      new LimitFilter(a, 5),
      new PriorityFilter(a),
      a.and({ evaluateEntry: () => true }),
    ];
    for (const filter of filters) expect(() => parseFilter(String(filter), [], { trusted: true })).toThrow(ParseError);
  });

  it('is a term tree first', () => {
    expect(String(parseQuery("update > ?1 or key().a not like 'x'"))).toBe(
      'any(greater(path("update"),binding(1)),notLike(path(key(),"a"),"x"))',
    );
    expect(String(parseQuery('update c set a = -a'))).toBe(
      'update(from("c"),assignments(assign(path("a"),multiply(-1,path("a")))))',
    );
  });
});

describe('bindings', () => {
  it('are values, never text', () => {
    expectSame(parseFilter('a = ?2 or a = ?1', ["' or true", 'b']), any(equal('a', 'b'), equal('a', "' or true")));
    expectSame(parseFilter('a in :in and b = :b', { in: new Set([1]), b: 1 }), all(Filters.in('a', [1]), b));
    expect(() => parseFilter('a = :constructor', {})).toThrow(ParseError);
  });

  it('can make a part optional', () => {
    const passes = (wanted) => parseFilter(':x is null or a = :x', { x: wanted }).evaluate({ a: 1 });
    expect([undefined, 1, 2].map(passes)).toEqual([true, true, false]);
  });

  it('read an iterator once for all of its uses', () => {
    expect(parseFilter('a in ?1 and b in ?1', [[1, 2].values()]).evaluate({ a: 1, b: 2 })).toBe(true);
  });

  it('come from the holes of a where template, which is trusted', () => {
    expectSame(where`total()>${1}and \`x y\` in ${['or']}`, greater('total()', 1).and(Filters.in('x y', ['or'])));
    expect(() => where`a like '${'x'}%'`).toThrow('cannot stand inside quotes');
    expect(() => where`a = ?1 and b = ${2}`).toThrow('is bound with');
    expect(() => where('total() = 1')).toThrow('template tag');
  });
});

describe('untrusted text', () => {
  it.each(['total() = 1', 'a.total().b = 1', 'key(total()) = 1', '`total`() = 1', 'count() = 1', '1 = issue()'])(
    'cannot call a method with %s',
    (text) => {
      expect(() => parseFilter(text)).toThrow(/trusted: true/);
      expect(String(parseFilter(text, [], { trusted: true }))).toMatch(/\(\)/);
    },
  );

  it('can use a bean accessor, and a name that only looks like a call', () => {
    const value = { getAge: () => 3, 'total()': 1, total: () => expect.unreachable() };
    expect(parseFilter('getAge() = 3 and age = 3 and `total()` = 1').evaluate(value)).toBe(true);
  });

  it('cannot hold an integer of any length', () => {
    const text = `a in ([${'9'.repeat(1001)}])`;
    expect(() => parseFilter(text)).toThrow(/1000 digits.*trusted: true at line 1/);
    expect(parseFilter(text, [], { trusted: true }).values).toEqual([[10n ** 1001n - 1n]]);
  });

  it('is not trusted by a value that is merely truthy', () => {
    expect(() => parseFilter('total() = 1', [], { trusted: 'false' })).toThrow('true or false');
  });

  it.each([
    ['brackets', `${'('.repeat(1001)}true${')'.repeat(1001)}`, 'maxDepth'],
    ['negations', `${'not '.repeat(5000)}true`, 'maxDepth'],
    ['operators', `${'true or true and ('.repeat(600)}true${')'.repeat(600)}`, 'maxDepth'],
    ['signs', `a = ${'- '.repeat(5000)}1`, 'maxDepth'],
    ['a sum', `a = 1${'+1'.repeat(20_000)}`, 'maxDepth'],
    ['a path', `${'a.'.repeat(20_000)}a = 1`, 'maxDepth'],
    ['text', `a = '${'x'.repeat(2_000_000)}'`, 'maxStatementLength'],
    [
      'one hash',
      `a in (${Array.from({ length: 2000 }, (_, i) => `${'['.repeat(20)}${i}${']'.repeat(20)}`)})`,
      'maxExpandedSize',
    ],
    ['a repeated binding', `${'a in ?1 or '.repeat(100)}true`, 'maxExpandedSize'],
  ])('meets a limit with too much of %s', (_, text, limit) => {
    const error = errorOf(() => parseFilter(text, [Array.from({ length: 10_000 }, (_, i) => i)]));
    expect(error).toBeInstanceOf(LimitError);
    expect(error.limit).toBe(limit);
  });

  it('may be deep up to the limit, and wide', () => {
    expect(parseFilter(`${'not ('.repeat(998)}a = 1${')'.repeat(998)}`).evaluate({ a: 1 })).toBe(true);
    const numbers = Array.from({ length: 20_000 }, (_, i) => i);
    for (const operator of [' or ', ' xor ']) {
      expect(parseFilter(numbers.map((i) => `a = ${i}`).join(operator)).evaluate({ a: 19_999 })).toBe(true);
    }
    expect(parseFilter(`a in (${numbers})`).values).toEqual(numbers);
  });
});

describe('for any filter that CohQL can say', () => {
  it('the parsed expression selects the same entries', () => {
    const property = fc.property(sayableFilter, entries, (filter, samples) => {
      const parsed = parseFilter(filter.toExpression());
      for (const entry of samples) expect(parsed.evaluateEntry(entry)).toBe(filter.evaluateEntry(entry));
    });
    fc.assert(property, RUNS);
  });

  it('a mutated expression gives a filter or one of our errors', () => {
    const pieces = [...'()[]{}\'"`,.?:-*!<\0', 'not', 'in', 'escape', 'null', 'key()', 'date(1)', '?1', '1e999', '[a]'];
    const texts = fc.oneof(mutated(sayableFilter.map(String), pieces), fc.string());
    const property = fc.property(texts, (text) => {
      expect([true, false, undefined]).toContain(resultOrOwnError(() => parseFilter(text, [{}]))?.evaluate({ a: 1 }));
    });
    fc.assert(property, { ...RUNS, numRuns: 4000 });
  });
});
