// The rules for values, written plainly and apart from the engine's code.
const RANKS = ['null', 'boolean', 'number', 'string', 'date', 'array', 'other'];

export class Money {
  constructor(amount) {
    this.amount = amount;
  }
}

export function kindOf(value) {
  if (value === null || value === undefined) return 'null';
  if (value instanceof Date) return 'date';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'bigint' ? 'number' : RANKS.includes(typeof value) ? typeof value : 'other';
}

/** The same text for equal values. */
export function textOf(value) {
  const kind = kindOf(value);
  if (kind === 'null') return 'null';
  if (kind === 'number') return Number.isInteger(value) ? String(BigInt(value)) : String(value);
  if (kind === 'date') return `date ${value.getTime()}`;
  if (kind === 'array') return `[${value.map(textOf)}]`;
  if (kind !== 'other') return JSON.stringify(value);
  if (value instanceof Set) return `set ${[...value].map(textOf).sort()};`;
  const fields = Object.entries(value).filter(([, field]) => kindOf(field) !== 'null');
  return `${value.constructor.name}{${fields.map(([name, field]) => name + textOf(field)).sort()}}`;
}

export const same = (a, b) => a === b || (kindOf(a) === kindOf(b) && textOf(a) === textOf(b));

export const isNotANumber = (value) => (value instanceof Date ? Number.isNaN(value.getTime()) : value !== value);

/** Says nothing of two values of the last kind, which the tests neither sort nor use as bounds. */
export function compare(a, b) {
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return RANKS.indexOf(kind) - RANKS.indexOf(kindOf(b));
  if (kind === 'null') return 0;
  if (isNotANumber(a) || isNotANumber(b)) return isNotANumber(a) - isNotANumber(b);
  if (kind !== 'array') return a < b ? -1 : a > b ? 1 : 0;
  for (let i = 0; i < a.length && i < b.length; i++) if (compare(a[i], b[i]) !== 0) return compare(a[i], b[i]);
  return a.length - b.length;
}

export const SCALARS = [
  ...[null, undefined, true, false, 0, -0, 1, 1n, 2, 2.5, -3, 7n, NaN, Infinity, -Infinity, 2 ** 53, 2n ** 53n + 1n],
  ...[
    '',
    '1',
    'a',
    'A',
    'ab',
    'abc',
    'a%',
    'a_',
    'a\nb',
    'b',
    '\uffff',
    'a\uffff',
    '😀',
    '\ud83d',
    "it's",
    '__proto__',
  ],
  ...['9007199254740992', '9007199254740993', new Date(0), new Date(5), new Date(NaN)],
];
export const SORTABLE = [...SCALARS, [], [1], [1n, 'a'], ['a', 'a'], [9], [10], [null], [[1]], [NaN, new Date(5)]];
export const ANYTHING = [
  ...SORTABLE,
  ...[{}, { a: 1 }, { a: 1n, b: null }, { a: [2] }, new Money(1), new Money(1n), new Money(2), [new Money(1), 2]],
  ...[new Set(), new Set([1, 'a']), new Set(['a', 1n]), new Set([{ a: 1 }])],
];
