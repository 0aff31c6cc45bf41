import { EvaluationError, LimitError, NameAndTypeMappings, ParseError, SerializationError, Term } from '@trl/terms';
import fc from 'fast-check';

export const seeded = (numRuns = 300) => ({ seed: 20201013, numRuns });

export class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

export class Money {
  constructor(cents, currency) {
    if (!Number.isInteger(cents)) throw new RangeError('cents must be whole');
    this.cents = cents;
    this.currency = currency;
  }
}

export const mappings = new NameAndTypeMappings()
  .mapType('point', Point)
  .mapType('money', Money, { deconstruct: ({ cents, currency }) => [cents, currency] })
  .mapConstant('Pi', Math.PI)
  .mapConstant('l0', 'taken');

const awkward = fc.constantFrom(...'"\\;/(),<>:= \n\r\t\0aé\uFEFF', '\ud800', '\udc00', '😀', '//', '=>');
export const strings = fc.oneof(fc.string({ unit: awkward, maxLength: 20 }), fc.string({ unit: 'binary' }));
const memberNames = fc.oneof(fc.constantFrom('a', 'b', 'id', '0', '', '__proto__', 'constructor', 'a.b'), strings);

const leaves = fc.oneof(
  strings,
  fc.double(),
  fc.integer(),
  fc.integer().map((n) => n / 1000),
  fc.bigInt(),
  fc.constantFrom(true, false, null, undefined, Math.PI, 'taken', -0, 2 ** 53, 1e21),
  fc.date(),
  fc.uint8Array({ maxLength: 8 }),
  fc.constantFrom('a+', '/"', '\\d').map((source) => new RegExp(source, 'gi')),
  fc.integer().map((cents) => new Money(cents, 'NZD')),
);

/** Values in which no object appears twice. */
export const trees = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: 'medium' },
    leaves,
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(fc.tuple(memberNames, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.tuple(tie('value'), tie('value')).map(([x, y]) => new Point(x, y)),
  ),
})).value;

/** Containers that refer to each other at random, so with sharing, cycles and many that are merely equal. */
export const graphs = fc
  .array(fc.tuple(fc.nat(4), fc.array(fc.nat(9), { maxLength: 3 })), { minLength: 1, maxLength: 8 })
  .map((plan) => {
    const nodes = plan.map(([kind]) => [[], {}, new Map(), new Set(), Object.create(Point.prototype)][kind]);
    for (const [i, node] of nodes.entries()) {
      for (const [place, target] of plan[i][1].entries()) {
        const child = nodes[target] ?? target % 2;
        if (Array.isArray(node)) node.push(child);
        else if (node instanceof Map) node.set(child, nodes[place] ?? place);
        else if (node instanceof Set) node.add(child);
        else node['abc'[place]] = child;
      }
    }
    return nodes[0];
  });

function termsOver(atoms, names, members) {
  return fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      atoms,
      fc.array(tie('term'), { maxLength: 3 }).map((children) => Term.list(children)),
      fc.tuple(names, fc.array(tie('term'), { maxLength: 2 })).map(([name, children]) => Term.compound(name, children)),
      fc.tuple(names, fc.array(fc.tuple(members, tie('term')), { maxLength: 2 })).map(([name, entries]) => {
        const unique = new Map(entries);
        return Term.compound(name, unique.values(), [...unique.keys()]);
      }),
    ),
  })).term;
}

const identifiers = fc.constantFrom('a', '_', 'Math.Pi', 'größe1', 'e5');
export const terms = termsOver(
  fc.oneof(
    identifiers.map(Term.identifier),
    identifiers.map(Term.variable),
    strings.map(Term.string),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(Term.number),
    fc.constantFrom('+1', '007', '1.0').map(Term.number),
  ),
  identifiers,
  memberNames,
);

const smallTermsWith = (...atoms) => termsOver(fc.constantFrom(...atoms), fc.constant('f'), fc.constant('m'));
/** Few symbols, so that terms often repeat and unify. */
export const smallTerms = smallTermsWith(Term.identifier('a'), ...['x', 'y', 'z'].map(Term.variable));
export const smallGroundTerms = smallTermsWith(Term.identifier('a'), Term.identifier('b'), Term.number(1));

/** Texts from `source` with a few pieces put in, taken out or replaced. */
export function mutated(source, pieces = [...'"\\;/(),<>:=.-+e1a \n', '', '=>', ':a', 'l1', 'o0', 'root:', '//']) {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...pieces)), { maxLength: 3 });
  return fc.tuple(source, edits).map(([original, changes]) =>
    changes.reduce((text, [place, length, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + length);
    }, original),
  );
}

export function cut(text, places) {
  const ends = [...places.map((place) => place % (text.length + 1)).sort((a, b) => a - b), text.length];
  return ends.map((end, i) => text.slice(ends[i - 1] ?? 0, end));
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** A result or one of the package's own errors. Any other exception fails the test. */
export function outcomeOf(action) {
  try {
    return { result: action() };
  } catch (error) {
    if (![ParseError, SerializationError, LimitError, EvaluationError].some((type) => error instanceof type))
      throw error;
    return { error };
  }
}

/** A plain listing of a value's objects in the order they are met, which is equal for graphs of the same shape. */
export function listing(root) {
  const ids = new Map();
  const reference = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if (!ids.has(value)) ids.set(value, ids.size);
    return { id: ids.get(value) };
  };
  const rows = [reference(root)];
  for (const object of ids.keys()) rows.push(partsOf(object).map(reference));
  return rows;
}

/** Whether two values cannot be told apart except by identity. */
export function areBisimilar(a, b, assumed = new Map()) {
  if (typeof a !== 'object' || a === null || typeof b !== 'object' || b === null) return Object.is(a, b);
  if (assumed.get(a)?.has(b)) return true;
  assumed.set(a, (assumed.get(a) ?? new Set()).add(b));
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return ours.length === theirs.length && ours.every((part, i) => areBisimilar(part, theirs[i], assumed));
}

function partsOf(object) {
  const type = Object.getPrototypeOf(object).constructor.name;
  if (object instanceof Date) return [type, object.getTime()];
  if (object instanceof RegExp) return [type, String(object)];
  if (object instanceof Map) return [type, ...[...object].flat()];
  if (Symbol.iterator in object) return [type, ...object];
  return [
    type,
    ...Object.keys(object)
      .sort()
      .flatMap((key) => [key, object[key]]),
  ];
}
