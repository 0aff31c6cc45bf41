import { Extractors, describeValue, isObject, type ValueExtractor } from '@trl/extractors';
import { Filters, type BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { Call } from './call.js';
import { checkQuotes } from './quoted-names.js';
import type { Scope } from './scope.js';
import { constantOf, isProperty } from './values.js';

/** Makes the filter of a prepared condition, with the values that a call binds. */
export type FilterMaker = (call: Call) => BaseFilter;

type Test = (subject: ValueExtractor, operands: unknown[]) => BaseFilter;

const TESTS = new Map<string, Test>(
  Object.entries<Test>({
    equal: (x, [value]) => (value === null ? Filters.isNull(x) : Filters.equal(x, value)),
    notEqual: (x, [value]) => (value === null ? Filters.isNotNull(x) : Filters.notEqual(x, value)),
    less: (x, [value]) => Filters.less(x, value),
    lessEqual: (x, [value]) => Filters.lessEqual(x, value),
    greater: (x, [value]) => Filters.greater(x, value),
    greaterEqual: (x, [value]) => Filters.greaterEqual(x, value),
    between: (x, [low, high]) => Filters.between(x, low, high),
    in: (x, [values]) => Filters.in(x, collection(values)),
    like: (x, [pattern, escape]) => Filters.like(x, pattern as string, escape as string),
    ilike: (x, [pattern, escape]) => Filters.like(x, pattern as string, escape as string, true),
    search: (x, [text]) => Filters.search(x, text as string),
    startsWith: (x, [text]) => Filters.startsWith(x, text as string),
    istartsWith: (x, [text]) => Filters.startsWith(x, text as string, true),
    contains: (x, [value]) => Filters.contains(x, value),
    containsAll: (x, [values]) => Filters.containsAll(x, collection(values)),
    containsAny: (x, [values]) => Filters.containsAny(x, collection(values)),
  }),
);

const NEGATED = new Map(Object.entries({ notBetween: 'between', notIn: 'in', notLike: 'like', notIlike: 'ilike' }));

/** What each test is with its two sides exchanged. */
const MIRRORED = new Map(
  Object.entries({
    equal: 'equal',
    notEqual: 'notEqual',
    less: 'greater',
    lessEqual: 'greaterEqual',
    greater: 'less',
    greaterEqual: 'lessEqual',
    in: 'contains',
    contains: 'in',
  }),
);

/** What makes the filter for a comparison, or nothing if `term` is not one. */
export function comparisonOf(term: Term, scope: Scope): FilterMaker | undefined {
  const name = NEGATED.get(term.functor) ?? term.functor;
  if (term.kind !== 'compound' || !TESTS.has(name)) return undefined;
  const filterFor = compare(name, term.children, term, scope);
  return name === term.functor ? filterFor : (call) => Filters.not(filterFor(call));
}

function compare(name: string, [left, ...right]: readonly Term[], whole: Term, scope: Scope): FilterMaker {
  const { text } = scope;
  if (right.some(isProperty)) {
    if (isProperty(left)) throw text.fault('Two properties cannot be compared: one side must be a value', whole);
    if (MIRRORED.has(name)) return compare(MIRRORED.get(name)!, [right[0], left], whole, scope);
    if (name === 'between') {
      const lowFor = compare('greaterEqual', [left, right[0]], whole, scope);
      const highFor = compare('lessEqual', [left, right[1]], whole, scope);
      return (call) => lowFor(call).and(highFor(call));
    }
  }
  const subject = isProperty(left) ? scope.extractorOf(left) : Extractors.identity();
  const constants = right.map((operand) => constantOf(operand, text));
  const test = TESTS.get(name)!;
  const filterFor: FilterMaker = (call) => {
    const operands = constants.map((constant) => constant(call));
    try {
      call.budget.inspect(operands);
      return test(subject, operands);
    } catch (cause) {
      throw text.blame(whole, cause);
    }
  };
  if (isProperty(left)) return isFixed(name, right) ? once(filterFor) : filterFor;
  checkQuotes(left, name === 'between' ? right : right.slice(0, 1), text);
  const valueFor = constantOf(left, text);
  return (call) => (filterFor(call).evaluate(valueFor(call)) ? Filters.always() : Filters.never());
}

/** Whether the operands are written primitives, so that calls can share a filter with nothing in it to change. */
function isFixed(name: string, operands: readonly Term[]): boolean {
  const isList = (term: Term): boolean => term.kind === 'list' && ['in', 'containsAll', 'containsAny'].includes(name);
  return operands.every((term) => (isList(term) ? term.children.every((child) => child.isAtom()) : term.isAtom()));
}

function once(filterFor: FilterMaker): FilterMaker {
  let filter: BaseFilter | undefined;
  return (call) => (filter ??= filterFor(call));
}

function collection(values: unknown): Iterable<unknown> {
  if (isObject(values) && Symbol.iterator in values) return values as Iterable<unknown>;
  throw new TypeError(`Expected a list in brackets or a bound collection, but got ${describeValue(values)}`);
}
