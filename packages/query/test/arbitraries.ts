import fc from 'fast-check';
import { expect } from 'vitest';
import {
  Extractors,
  Filters,
  LimitError,
  ParseError,
  PriorityFilter,
  ReflectionExtractor,
  SerializationError,
  UniversalExtractor,
  ConditionalExtractor,
} from 'trl-cache';

export const RUNS = { seed: 20261221, numRuns: 1000 };

const NAMES = [
  'a',
  'b',
  'count',
  'update',
  'limit',
  'key',
  'NOT',
  'date',
  'x.y',
  'US Gross',
  'a`b',
  'é',
  '',
  '__proto__',
];
const LITERALS = [
  ...[null, true, false, 0, -0, 1, 1n, -3, 2.5, 1e21, -1.5e-7, 2 ** 53, 2n ** 53n + 1n, -(2n ** 64n), NaN],
  ...[Infinity, -Infinity, '', 'a', 'Ab', "it's", '"', 'a%', 'a\nb', '\\', '😀', '\ud83d', '?1', ' or true'],
  ...[new Date(0), new Date(-1e14), new Date(8.64e15)],
];
const CONTAINERS = [[], [1, 'a'], { a: 1 }, new Set([1]), new Map([['a', 1]]), new Date(NaN), undefined];

const name = fc.oneof(fc.constantFrom('a', 'b'), fc.constantFrom(...NAMES));
const literal = fc.constantFrom(...LITERALS);
const field = fc.oneof(literal, fc.array(literal, { maxLength: 3 }));
const record = (values) => fc.array(fc.tuple(name, values), { maxLength: 8 }).map(Object.fromEntries);

export const entries = fc.array(
  fc.record({
    key: fc.oneof(literal, record(literal)),
    value: fc.oneof(field, record(fc.oneof(field, record(field)))),
  }),
  { minLength: 10, maxLength: 20 },
);

const property = name.map((text) => new UniversalExtractor(text));
const steps = fc.oneof(
  property,
  fc.tuple(property, property).map(([first, second]) => first.andThen(second)),
  fc.constant(Extractors.identity()),
);
const path = fc.oneof(
  steps,
  steps,
  steps.map((extractor) => extractor.fromKey()),
);

function filtersOver(extractor, operand, ...extras) {
  const list = fc.array(operand, { maxLength: 3 });
  const made = (factories, ...args) =>
    fc.tuple(fc.constantFrom(...factories.split(' ')), ...args).map(([factory, ...rest]) => Filters[factory](...rest));
  const pattern = fc.constantFrom(null, '', '%', 'a%', '_b', "%'%", 'a!%', 'A_', '😀');
  return fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        made('equal notEqual greater greaterEqual less lessEqual contains', extractor, operand),
        made('in containsAll containsAny', extractor, list),
        made('between', extractor, operand, operand, fc.boolean(), fc.boolean()),
        made('like', extractor, pattern, fc.constantFrom(undefined, '!', "'"), fc.boolean()),
        fc.oneof(made('isNull isNotNull', extractor), made('always never')),
      ),
      made('all any', fc.array(tie('filter'), { maxLength: 3 })),
      made('not', tie('filter')),
      fc
        .tuple(tie('filter'), fc.constantFrom('and', 'or', 'xor'), tie('filter'), fc.boolean())
        .map(([left, verb, right, isFixed]) => (isFixed ? left[verb](right).honorOrder() : left[verb](right))),
      ...extras.map((extra) => extra(tie('filter'))),
    ),
  })).filter;
}

/** The filters that CohQL can say. */
export const sayableFilter = filtersOver(path, literal);

export const anyExtractor = fc.oneof(
  { weight: 4, arbitrary: path },
  fc.array(path, { minLength: 1, maxLength: 3 }).map((parts) => Extractors.multi(...parts)),
  fc.tuple(path, path).map(([first, second]) => Extractors.chained(first, second)),
  fc.tuple(sayableFilter, path).map(([filter, inner]) => new ConditionalExtractor(filter, inner)),
  fc.constantFrom(
    'getA()',
    'a.toString()',
    new UniversalExtractor('at()', [0]),
    new UniversalExtractor('a').andThen(new UniversalExtractor('includes()', [null])),
  ),
);

/** Any filter that holds no function. */
export const anyFilter = filtersOver(
  anyExtractor,
  fc.oneof(literal, fc.constantFrom(...CONTAINERS)),
  () => fc.tuple(path, fc.constantFrom(/^a/i, /\//g)).map(([x, regExp]) => Filters.regex(x, regExp)),
  (filter) => filter.map((inner) => inner.forKeys([1, 'a', { a: 1 }])),
  (filter) =>
    filter.map((inner) =>
      Filters.never()
        .and(Filters.isNull(new ReflectionExtractor('f', [1])))
        .or(inner),
    ),
  (filter) =>
    fc
      .tuple(
        filter,
        fc.record(
          {
            executionTimeoutMillis: fc.constantFrom(0, 5.5, Infinity),
            requestTimeoutMillis: fc.nat(),
            schedulingPriority: fc.constantFrom('standard', 'first', 'immediate'),
          },
          { requiredKeys: [] },
        ),
      )
      .map(([inner, options]) => new PriorityFilter(inner, options)),
);

/** `texts`, with a few of their tokens dropped, doubled, exchanged or replaced by `pieces`. */
export function mutated(texts, pieces) {
  const edit = fc.tuple(fc.nat(), fc.nat(), fc.nat(4), fc.constantFrom(...pieces));
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([text, edits]) => {
    const tokens = text.match(/"\w*"|\w+|[^]/g);
    for (const [i, j, kind, piece] of edits) {
      const [at, other] = [i % tokens.length, tokens[j % tokens.length]];
      tokens[at] = ['', other, piece, `${tokens[at]} ${piece}`, tokens[at] + tokens[at]][kind];
    }
    return tokens.join('');
  });
}

/** What `work` gives, or undefined if it throws one of the library's own errors. */
export function resultOrOwnError(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof ParseError) expect(Math.min(error.line, error.column)).toBeGreaterThan(0);
    else if (!(error instanceof LimitError || error instanceof SerializationError)) throw error;
    return undefined;
  }
}

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
