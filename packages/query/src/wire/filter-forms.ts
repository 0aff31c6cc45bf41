import type { Condition, ValueExtractor } from '@trl/extractors';
import {
  BetweenFilter,
  ContainsAllFilter,
  ContainsAnyFilter,
  ContainsFilter,
  EqualsFilter,
  EveryFilter,
  GreaterEqualsFilter,
  GreaterFilter,
  InFilter,
  IsNotNullFilter,
  IsNullFilter,
  LessEqualsFilter,
  LessFilter,
  LikeFilter,
  NotEqualsFilter,
  PredicateFilter,
  PriorityFilter,
  RegexFilter,
  SearchFilter,
  SomeFilter,
  StartsWithFilter,
  type PriorityOptions,
} from '@trl/filters';
import type { MappableClass } from '@trl/terms';
import type { Budget } from '../budget.js';
import { needsTrust } from '../trust.js';
import { form, readExtractor, readMembers, writeExtractor, writeMembers, type Form } from './form.js';

/** A filter that tests one extracted value. */
interface Test {
  readonly extractor: ValueExtractor<never>;
}

type TestClass<T> = MappableClass<T> & (new (extractor: ValueExtractor, ...operands: never[]) => object);

const value = (filter: Test & { value: unknown }): unknown[] => [filter.value];
const values = (filter: Test & { values: unknown }): unknown[] => [filter.values];

export const FILTER_FORMS: readonly Form[] = [
  testForm('equal', EqualsFilter, [1, 1], value),
  testForm('notEqual', NotEqualsFilter, [1, 1], value),
  testForm('isNull', IsNullFilter, [0, 0], () => []),
  testForm('isNotNull', IsNotNullFilter, [0, 0], () => []),
  testForm('in', InFilter, [1, 1], values),
  testForm('greater', GreaterFilter, [1, 1], value),
  testForm('greaterEqual', GreaterEqualsFilter, [1, 1], value),
  testForm('less', LessFilter, [1, 1], value),
  testForm('lessEqual', LessEqualsFilter, [1, 1], value),
  testForm('between', BetweenFilter, [2, 4], ({ low, high, includeLow, includeHigh }) =>
    includeLow && includeHigh ? [low, high] : [low, high, includeLow, includeHigh],
  ),
  testForm('like', LikeFilter, [1, 3], ({ pattern, escape, ignoreCase }) =>
    ignoreCase ? [pattern, escape ?? null, true] : escape === undefined ? [pattern] : [pattern, escape],
  ),
  testForm('startsWith', StartsWithFilter, [1, 2], ({ text, ignoreCase }) => (ignoreCase ? [text, true] : [text])),
  testForm('search', SearchFilter, [1, 1], ({ text }) => [text]),
  testForm('some', SomeFilter, [1, 1], ({ filter }) => [filter]),
  testForm('every', EveryFilter, [1, 1], ({ filter }) => [filter]),
  testForm('contains', ContainsFilter, [1, 1], value),
  testForm('containsAll', ContainsAllFilter, [1, 1], values),
  testForm('containsAny', ContainsAnyFilter, [1, 1], values),
  form<RegexFilter<unknown, string>>('regex', RegexFilter, [2, 2], readRegex, ({ extractor, regExp }) => [
    writeExtractor(extractor),
    regExp,
  ]),
  form(
    'predicate',
    PredicateFilter,
    [1, 1],
    ([predicate]) => new PredicateFilter(predicate as () => boolean),
    ({ predicate }) => [predicate],
  ),
  form('priority', PriorityFilter, [1, 2], readPriority, writePriority),
];

/** The class takes its factory's arguments, and checks them. */
function testForm<T extends Test>(
  name: string,
  type: TestClass<T>,
  [least, most]: Form['arity'],
  operandsOf: (filter: T) => unknown[],
): Form {
  return form<T>(
    name,
    type,
    [1 + least, 1 + most],
    ([path, ...operands], budget) => new type(readExtractor(path, budget), ...(operands as never[])),
    (filter) => [writeExtractor(filter.extractor), ...operandsOf(filter)],
  );
}

function readRegex([path, regExp]: unknown[], budget: Budget): Condition {
  if (!budget.isTrusted) throw new TypeError(needsTrust('run a regular expression'));
  return new RegexFilter(readExtractor(path, budget), regExp as RegExp);
}

/** Timeouts need no trust: of several, the shortest holds. */
function readPriority([filter, members = {}]: unknown[], budget: Budget): PriorityFilter {
  const options = readMembers(members, 'executionTimeoutMillis', 'requestTimeoutMillis', 'schedulingPriority');
  const result = new PriorityFilter(filter as Condition, options as PriorityOptions);
  if (budget.isTrusted || result.schedulingPriority === 'standard') return result;
  throw new TypeError(needsTrust(`raise its priority to '${result.schedulingPriority}'`));
}

function writePriority(priority: PriorityFilter): unknown[] {
  const { filter, executionTimeoutMillis, requestTimeoutMillis } = priority;
  const schedulingPriority = priority.schedulingPriority === 'standard' ? undefined : priority.schedulingPriority;
  return [filter, writeMembers({ executionTimeoutMillis, requestTimeoutMillis, schedulingPriority })];
}
