import { Extractors, describeValue, isObject, type ValueExtractor } from '@trl/extractors';
import { Filters, type BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { Scope } from './scope.js';
import { constantOf, isProperty } from './values.js';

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

/** The filter for a comparison, or nothing if `term` is not one. */
export function comparisonOf(term: Term, scope: Scope): BaseFilter | undefined {
  const name = NEGATED.get(term.functor) ?? term.functor;
  if (term.kind !== 'compound' || !TESTS.has(name)) return undefined;
  const filter = compare(name, term.children, term, scope);
  return name === term.functor ? filter : Filters.not(filter);
}

function compare(name: string, [left, ...right]: readonly Term[], whole: Term, scope: Scope): BaseFilter {
  const { text } = scope;
  if (right.some(isProperty)) {
    if (isProperty(left)) throw text.fault('Two properties cannot be compared: one side must be a value', whole);
    if (MIRRORED.has(name)) return compare(MIRRORED.get(name)!, [right[0], left], whole, scope);
    if (name === 'between') {
      const [low, high] = right;
      return compare('greaterEqual', [left, low], whole, scope).and(compare('lessEqual', [left, high], whole, scope));
    }
  }
  const subject = isProperty(left) ? scope.extractorOf(left) : undefined;
  const operands = right.map((operand) => constantOf(operand, text));
  text.blaming(whole, () => text.budget.inspect(operands));
  const filter = text.blaming(whole, () => TESTS.get(name)!(subject ?? Extractors.identity(), operands));
  if (subject) return filter;
  return filter.evaluate(constantOf(left, text)) ? Filters.always() : Filters.never();
}

function collection(values: unknown): Iterable<unknown> {
  if (isObject(values) && Symbol.iterator in values) return values as Iterable<unknown>;
  throw new TypeError(`Expected a list in brackets or a bound collection, but got ${describeValue(values)}`);
}
