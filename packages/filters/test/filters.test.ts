import { Extractors } from '@trl/extractors';
import { AllFilter, BetweenFilter, Filters, LimitFilter, PriorityFilter } from '@trl/filters';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const it = Extractors.identity();

test.each([
  [Filters.equal(it, 1), [1, 1n], ['1', true, [1], null]],
  [Filters.notEqual(it, 5), [null, '5'], [5]],
  [Filters.isNull(it), [null, undefined], [0, '', NaN]],
  [Filters.in(it, new Set([NaN, [1], null])), [NaN, [1], undefined], [1]],
  [Filters.greater(it, 1), [1.5, 2n, Infinity], [1, NaN, '2', null, new Date(2)]],
  [Filters.lessEqual(it, new Date(1)), [new Date(1)], [new Date(NaN), 0, null]],
  [Filters.less(it, NaN), [], [0, NaN]],
  [Filters.greaterEqual(it, null), [], [0, null]],
  [Filters.between(it, 'a', 'c', false, true), ['b', 'c'], ['a', 'ca']],
  [Filters.contains(it, 1), [[1], new Set([1n])], [1, '1', [[1]]]],
  [Filters.containsAll(it, []), [[], new Set()], [null, 'a']],
  [Filters.containsAny(it, ['a', 'b']), [['b']], [[], 'a']],
  [Filters.regex(it, /a/gy), ['a', 'a', 'ab'], ['ba', ['a']]],
  [Filters.like(it, '_'), ['\n', '\u{1f600}'], ['', 'ab', 1]],
  [Filters.like(it, 'a\\%'), ['a\\', 'a\\b'], ['a%']],
  [Filters.like(it, '5!%%', '!'), ['5%', '5% off'], ['50']],
  [Filters.like(it, 'É%', null, true), ['élan'], ['elan']],
  [Filters.like(it, null), [], ['', null]],
  [Filters.all(), [null], []],
  [Filters.any([]), [], [null]],
  [Filters.xor(Filters.greater(it, 1), Filters.greater(it, 2)), [2], [1, 3]],
  [Filters.not(Filters.greater(it, 1)), [null, 'a'], [2]],
])('%s passes what it should', (filter, passing, failing) => {
  expect([...passing, ...failing].filter((value) => filter.evaluate(value))).toEqual(passing);
});

describe('LIKE', () => {
  function matches(pattern, text) {
    if (pattern.length === 0) return text.length === 0;
    const [head, ...rest] = pattern;
    if (head === '%') return matches(rest, text) || (text.length > 0 && matches(pattern, text.slice(1)));
    return text.length > 0 && (head === '_' || head === text[0]) && matches(rest, text.slice(1));
  }

  test('agrees with a plain matcher of code points', () => {
    const strings = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
    const letters = ['a', '.', '\n', '\ud83d', '\ude00'];
    fc.assert(
      fc.property(strings('%', '%', '_', ...letters), strings(...letters), (pattern, text) => {
        expect(Filters.like(it, pattern).evaluate(text)).toBe(matches([...pattern], [...text]));
      }),
      { seed: 3, numRuns: 3000 },
    );
  });

  test('answers a pattern that would make a backtracking matcher hang', () => {
    expect(Filters.like(it, `${'%a'.repeat(200)}%b`).evaluate('a'.repeat(10_000))).toBe(false);
  });

  test('takes the longest stretch that it allows, and refuses a longer one', () => {
    for (const unit of ['_', 'k', 'k_']) {
      const stretch = unit.repeat(5000 / unit.length);
      expect(Filters.like(it, `%${stretch}%x`, null, true).evaluate(`${'K'.repeat(5000)}\u0100x`)).toBe(true);
    }
    expect(() => Filters.like(it, '_'.repeat(5001))).toThrow(/at most 5000/);
  });

  test('tells how it matches', () => {
    const plans = ['a', 'a%', '%a', '%a%', '%', 'a_'].map((pattern) => Filters.like(it, pattern).plan);
    expect(plans).toEqual(['exact', 'prefix', 'suffix', 'substring', 'any string', 'general']);
  });
});

test('a filter keeps its operands as they were', () => {
  const [list, date] = [[1], new Date(1)];
  const filters = [Filters.in(it, list), Filters.equal(it, date)];
  list[0] = 2;
  date.setTime(2);
  expect([filters[0].evaluate(1), filters[1].evaluate(new Date(1))]).toEqual([true, true]);
});

test('filters are equal when they say the same in the same way', () => {
  const [adult, named] = [Filters.between('age', 18, 65), Filters.like('name', 'A%')];
  expect(adult.and(named).equals(new AllFilter([new BetweenFilter('getAge()', 18, 65n), named]))).toBe(true);
  expect(adult.and(named).equals(adult.or(named))).toBe(false);
  expect(adult.and(named).equals(adult.and(named).honorOrder())).toBe(false);
  expect(adult.equals(adult.asLimitFilter(5))).toBe(false);
});

test('a filter reads as a condition', () => {
  const filter = Filters.equal('name', "O'Neill").and(Filters.isNull('a.b').or(Filters.in('n', [1, 2])));
  expect(filter.toExpression()).toBe("name = 'O''Neill' and (a.b is null or n in (1, 2))");
});

test('a LimitFilter cuts a page out of any iterable, and its clone moves by itself', () => {
  const first = new LimitFilter(Filters.always(), 2);
  const second = first.clone();
  second.nextPage();
  expect([first.extractPage('abc'), second.extractPage('abc')]).toEqual([['a', 'b'], ['c']]);
});

const page = () => Filters.always().asLimitFilter(5);
const nested = (depth) => Array.from({ length: depth }).reduce((filter) => Filters.not(filter), Filters.always());

test.each([
  ['a trailing escape', () => Filters.like(it, 'a!', '!'), RangeError, /ends with its escape/],
  ['a string for a regular expression', () => Filters.regex(it, 'a'), TypeError, /Expected a RegExp/],
  ['a string for a list', () => Filters.in(it, 'abc'), TypeError, /iterable of values/],
  ['a function for a filter', () => Filters.not(() => true), TypeError, /Filters.predicate/],
  ['a page before the first', () => page().previousPage(), RangeError, /before page 0/],
  ['a page size of 0', () => page().setPageSize(0), RangeError, /positive integer/],
  ['a fractional page size', () => Filters.always().asLimitFilter(1.5), RangeError, /positive integer/],
  ['a limit inside all', () => Filters.all(page()), TypeError, /LimitFilter cannot be part/],
  ['a limit inside any', () => Filters.never().or(page()), TypeError, /LimitFilter cannot be part/],
  ['a limit inside not', () => Filters.not(new PriorityFilter(page())), TypeError, /LimitFilter cannot be part/],
  ['a limit inside a limit', () => new LimitFilter(page(), 5), TypeError, /LimitFilter cannot be part/],
  ['a negative timeout', () => new PriorityFilter(page(), { requestTimeoutMillis: -1 }), RangeError, /requestTimeout/],
  ['nesting past the limit', () => nested(1001), RangeError, /at most 1000 levels/],
])('%s is refused', (_, misuse, type, message) => {
  expect(misuse).toThrow(type);
  expect(misuse).toThrow(message);
});
