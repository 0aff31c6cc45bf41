// Random rows, filters, orders and indexes. A filter comes as the engine's object and as a plain function.
import { Extractors, orderBy } from '@trl/extractors';
import { Filters } from '@trl/filters';
import fc from 'fast-check';
import {
  ANYTHING,
  LEVELS,
  PRICES,
  SCALARS,
  SORTABLE,
  VERSIONS,
  byLevel,
  compare,
  isCollection,
  isNotANumber,
  kindOf,
  same,
  textOf,
} from './values.js';

/** A seeded source of integers below a bound, for data too large for fast-check to shrink. */
export function randomSource(seed) {
  let state = seed | 1;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

/** The fields are made to give postings of every size: `few` dense ones, `many` short lists and single slots. */
export function randomRow(random) {
  const pick = (values) => values[random(values.length)];
  return {
    few: pick([0, 0, 0, 1, 2, 'a']),
    many: random(600),
    scalar: pick(SCALARS),
    sortable: pick(SORTABLE),
    level: pick(LEVELS),
    price: pick(PRICES),
    ...(random(10) > 0 && { anything: pick(ANYTHING) }),
    tags: Array.from({ length: random(4) }, () => pick([1, 2, 'a', 'b', null, random(600)])),
    nested: random(5) > 0 ? { text: pick(['a', 'ab', 'b', 'B']) + random(40) } : null,
  };
}

const parity = (row) => row.many % 2;
const SUBJECTS = {
  ...Object.fromEntries(
    ['few', 'many', 'scalar', 'sortable', 'anything', 'tags', 'level', 'price'].map((name) => [
      name,
      [name, ({ value }) => value[name]],
    ]),
  ),
  text: ['nested.text', ({ value }) => value.nested?.text],
  parity: [parity, ({ value }) => parity(value)],
  pair: [Extractors.multi('few', 'scalar'), ({ value }) => [value.few, value.scalar]],
  key: [Extractors.key(), ({ key }) => key],
};
const named = (object, text) => Object.assign(object, { [fc.toStringMethod]: () => text });
const subjectsOf = (names) =>
  fc.constantFrom(...names).map((name) => named({ extractor: SUBJECTS[name][0], read: SUBJECTS[name][1] }, name));
const subject = subjectsOf([...Object.keys(SUBJECTS), 'few', 'many', 'many']);

const likely = fc.oneof(fc.constantFrom(0, 1, 2, 'a', 'b', 'ab7', 'b1', [0, 1], [1, 'a']), fc.nat(600));
const operand = fc.oneof(likely, fc.constantFrom(...ANYTHING));
const operands = fc.array(operand, { maxLength: 4 });
const bound = fc.oneof(likely, fc.constantFrom(...SORTABLE, ...VERSIONS));

const holds = (value, element) => isCollection(value) && [...value].some((member) => same(member, element));
const inRange = (accepts) => (value, limit) =>
  kindOf(value) === kindOf(limit) &&
  kindOf(value) !== 'null' &&
  !isNotANumber(value) &&
  !isNotANumber(limit) &&
  accepts(compare(value, limit));
const [greater, greaterEqual] = [inRange((order) => order > 0), inRange((order) => order >= 0)];
const [less, lessEqual] = [inRange((order) => order < 0), inRange((order) => order <= 0)];

function isLike(text, pattern) {
  if (pattern.length === 0) return text.length === 0;
  if (pattern[0] === '%') return isLike(text, pattern.slice(1)) || (text.length > 0 && isLike(text.slice(1), pattern));
  return text.length > 0 && (pattern[0] === '_' || pattern[0] === text[0]) && isLike(text.slice(1), pattern.slice(1));
}
const pattern = fc.string({
  unit: fc.constantFrom('a', 'a', 'b', '1', '%', '%', '_', '\uffff', '\ud83d'),
  maxLength: 4,
});

const LEAVES = {
  equal: [[operand], same],
  notEqual: [[operand], (value, other) => !same(value, other)],
  isNull: [[], (value) => kindOf(value) === 'null'],
  isNotNull: [[], (value) => kindOf(value) !== 'null'],
  in: [[operands], (value, values) => values.some((other) => same(value, other))],
  greater: [[bound], greater],
  greaterEqual: [[bound], greaterEqual],
  less: [[bound], less],
  lessEqual: [[bound], lessEqual],
  between: [
    [bound, bound, fc.boolean(), fc.boolean()],
    (value, low, high, withLow, withHigh) =>
      (withLow ? greaterEqual : greater)(value, low) && (withHigh ? lessEqual : less)(value, high),
  ],
  like: [
    [pattern, fc.constant(undefined), fc.boolean()],
    (value, text, _, ignoreCase) =>
      typeof value === 'string' && isLike([...(ignoreCase ? value.toLowerCase() : value)], [...text]),
  ],
  regex: [
    [fc.constantFrom(/b/g, /^a.$/, /1/y)],
    (value, regExp) => typeof value === 'string' && new RegExp(regExp).test(value),
  ],
  contains: [[operand], holds],
  containsAll: [[operands], (value, values) => isCollection(value) && values.every((element) => holds(value, element))],
  containsAny: [[operands], (value, values) => values.some((element) => holds(value, element))],
};

const both = (filter, passes) => named({ filter, passes }, filter.toExpression());

const leaf = fc.oneof(
  ...Object.entries(LEAVES).map(([name, [args, passes]]) => ({
    weight: name === 'equal' ? 4 : 1,
    arbitrary: fc
      .tuple(subject, ...args)
      .map(([{ extractor, read }, ...given]) =>
        both(Filters[name](extractor, ...given), (entry) => passes(read(entry), ...given)),
      ),
  })),
  fc.boolean().map((value) => both(value ? Filters.always() : Filters.never(), () => value)),
  fc.constant(
    both(
      Filters.predicate((row) => row.many % 3 === 0),
      ({ value }) => value.many % 3 === 0,
    ),
  ),
);

export const { filter: filters } = fc.letrec((tie) => {
  const list = (name, quantifier) =>
    fc.tuple(fc.array(tie('filter'), { maxLength: 4 }), fc.nat(5)).map(([parts, die]) => {
      const filter = Filters[name](parts.map((part) => part.filter));
      return both(die === 5 ? filter.honorOrder() : filter, (entry) => parts[quantifier]((part) => part.passes(entry)));
    });
  return {
    filter: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: leaf, weight: 6 },
      { arbitrary: list('all', 'every'), weight: 3 },
      { arbitrary: list('any', 'some'), weight: 2 },
      tie('filter').map((part) => both(Filters.not(part.filter), (entry) => !part.passes(entry))),
      fc
        .tuple(tie('filter'), tie('filter'))
        .map(([a, b]) => both(a.filter.xor(b.filter), (entry) => a.passes(entry) !== b.passes(entry))),
    ),
  };
});

/** Makes many different values tie, as a collator does. */
export const byLength = (a, b) => textOf(a).length - textOf(b).length;

const direction = fc.constantFrom('asc', 'desc');
const criterion = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.tuple(
      subjectsOf(['few', 'many', 'scalar', 'sortable', 'price', 'text', 'pair', 'key']),
      direction,
      fc.constantFrom(undefined, undefined, byLength),
    ),
  },
  fc.tuple(subjectsOf(['level']), direction, fc.constant(byLevel)),
);

/** With no criteria, the order is undefined, and the comparison is by key. */
export const orders = fc.array(criterion, { maxLength: 2 }).map((criteria) => {
  const order = criteria.reduce(
    (sofar, [{ extractor }, ...how]) => (sofar ? sofar.thenBy(extractor, ...how) : orderBy(extractor, ...how)),
    undefined,
  );
  const compareEntries = (a, b) => {
    for (const [{ read }, direction, comparator] of criteria) {
      const [x, y] = direction === 'asc' ? [read(a), read(b)] : [read(b), read(a)];
      const result = (comparator && kindOf(x) !== 'null' && kindOf(y) !== 'null' ? comparator : compare)(x, y);
      if (result !== 0) return result;
    }
    return compare(a.key, b.key);
  };
  return named({ order, compareEntries }, String(order));
});

/** For each subject: no index, or the arguments of `addIndex`. */
export const indexSets = fc
  .tuple(
    ...Object.values(SUBJECTS).map(([extractor]) =>
      fc.constantFrom(
        null,
        [extractor],
        [extractor, true],
        [extractor, true],
        [extractor, true, extractor === 'level' ? byLevel : byLength],
      ),
    ),
  )
  .map((indexes) => indexes.filter(Boolean));

/** The entries of a model `Map` that pass, in order. */
export function expectedEntries(model, { passes }, { compareEntries }) {
  return Array.from(model, ([key, value]) => ({ key, value }))
    .filter(passes)
    .sort(compareEntries);
}

export const keysOf = (entries) => entries.map((entry) => entry.key);
