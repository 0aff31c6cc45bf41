// The rules for values, written plainly and apart from the engine's code.
import { runInNewContext, runInThisContext } from 'node:vm';
import { LocalDate } from '@js-joda/core';
import Big from 'big.js';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { DateTime } from 'luxon';
import { Temporal } from 'temporal-polyfill';

const RANKS = ['null', 'boolean', 'number', 'string', 'date', 'array', 'day', 'version', 'other'];

/** What each drawn instance amounts to is written down here, so that the model need not know any convention. */
const meanings = new WeakMap();

function meaning(instance, plain) {
  meanings.set(instance, plain);
  return instance;
}

/** A value of a kind, at `place` in that kind's order, or a hair above it. */
class Placed {
  constructor(kind, place, hair = 0) {
    Object.assign(this, { kind, place, hair });
  }
}

export class Money {
  constructor(amount) {
    this.amount = amount;
  }
}

class Secret {
  #cents;
  currency = 'EUR';
  constructor(cents) {
    this.#cents = cents;
  }
  toJSON() {
    return { cents: this.#cents };
  }
}

class Version {
  #number;
  constructor(number) {
    this.#number = number;
  }
  compareTo(other) {
    return this.#number - other.#number;
  }
}

class Email {
  constructor(text) {
    this.text = text;
  }
  equals(other) {
    return this.text.toLowerCase() === other.text.toLowerCase();
  }
}

const plainOf = (value) => meanings.get(value) ?? value;

export function kindOf(given) {
  const value = plainOf(given);
  if (value === null || value === undefined) return 'null';
  if (value instanceof Placed) return value.kind;
  if (value instanceof Date) return 'date';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'bigint' ? 'number' : RANKS.includes(typeof value) ? typeof value : 'other';
}

/** The same text for equal values. */
export function textOf(given) {
  const value = plainOf(given);
  const kind = kindOf(value);
  if (kind === 'null') return 'null';
  if (value instanceof Placed) return `${kind} ${value.place} ${value.hair}`;
  if (kind === 'number') return Number.isInteger(value) ? String(BigInt(value)) : String(value);
  if (kind === 'date') return `date ${value.getTime()}`;
  if (kind === 'array') return `[${value.map(textOf)}]`;
  if (kind !== 'other') return JSON.stringify(value);
  if (value instanceof Set) return `set ${[...value].map(textOf).sort()};`;
  const fields = Object.entries(value).filter(([, field]) => kindOf(field) !== 'null');
  return `${value.constructor.name}{${fields.map(([name, field]) => name + textOf(field)).sort()}}`;
}

export const same = (a, b) => a === b || (kindOf(a) === kindOf(b) && textOf(a) === textOf(b));

export const isCollection = (value) => Array.isArray(value) || plainOf(value) instanceof Set;

function placeOf(given) {
  const value = plainOf(given);
  return value instanceof Placed ? value.place : value instanceof Date ? value.getTime() : value;
}

export const isNotANumber = (value) => Number.isNaN(placeOf(value));

/** Says nothing of two values of the last kind, which the tests neither sort nor use as bounds. */
export function compare(a, b) {
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return RANKS.indexOf(kind) - RANKS.indexOf(kindOf(b));
  if (kind === 'null') return 0;
  if (kind === 'array') {
    for (let i = 0; i < a.length && i < b.length; i++) if (compare(a[i], b[i]) !== 0) return compare(a[i], b[i]);
    return a.length - b.length;
  }
  const [x, y] = [placeOf(a), placeOf(b)];
  if (x !== x || y !== y) return (x !== x) - (y !== y);
  return x < y ? -1 : x > y ? 1 : (plainOf(a).hair ?? 0) - (plainOf(b).hair ?? 0);
}

/** The value of `source` as another realm makes it. */
const foreign = (source) => meaning(runInNewContext(source), runInThisContext(source));
const day = (number) => meaning(LocalDate.ofEpochDay(number), new Placed('day', number));
const version = (number) => meaning(new Version(number), new Placed('version', number));
const token = (instance, name) => meaning(instance, new Placed('other', name));

const DECIMALS = [
  ...[0, 1, 2.5, -3, 0.1, NaN].map((number) => meaning(new Decimal(number), number)),
  meaning(new Big('2.50'), 2.5),
  meaning(new Big('9007199254740993'), 2n ** 53n + 1n),
  meaning(new Decimal('2.500000000000000000001'), new Placed('number', 2.5, 1)),
];
const INSTANTS = [
  ...[meaning(dayjs(5), new Date(5)), meaning(dayjs('never'), new Date(NaN)), foreign('new Date(5)')],
  ...[0, 7].map((millis) => meaning(DateTime.fromMillis(millis), new Date(millis))),
  meaning(new Temporal.Instant(5_000_001n), new Placed('date', 5, 1)),
];
/** Numbers only, for an index that keeps doubles: a decimal must not be taken for the double that stands in for it. */
export const PRICES = [null, 0.1, 2, 600, ...DECIMALS.slice(0, 5)];
export const VERSIONS = [version(9), version(10), version(10)];

/** A comparator that knows these by identity. A copy of one would come before them all. */
export const LEVELS = [{ name: 'low' }, { name: 'mid' }, new Date(1), { name: 'high' }];
export const byLevel = (a, b) => LEVELS.indexOf(a) - LEVELS.indexOf(b);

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
  ...DECIMALS,
  ...INSTANTS,
  ...[day(9), day(10), day(10)],
];
export const SORTABLE = [
  ...SCALARS,
  [DECIMALS[1], 'a'],
  [INSTANTS[0]],
  foreign('[1]'),
  [],
  [1],
  [1n, 'a'],
  ['a', 'a'],
  [9],
  [10],
  [null],
  [[1]],
  [NaN, new Date(5)],
];
export const ANYTHING = [
  ...SORTABLE,
  ...[{}, { a: 1 }, { a: 1n, b: null }, { a: [2] }, new Money(1), new Money(1n), new Money(2), [new Money(1), 2]],
  ...[new Set(), new Set([1, 'a']), new Set(['a', 1n]), new Set([{ a: 1 }])],
  ...['({ a: 1 })', 'new Set([1, "a"])'].map(foreign),
  ...[{ a: DECIMALS[1] }, new Set([DECIMALS[1], 'a']), ...VERSIONS],
  ...[1, 1, 2].map((cents) => token(new Secret(cents), `secret ${cents}`)),
  ...['a@x', 'A@x', 'b@x'].map((text) => token(new Email(text), text.toLowerCase())),
  ...[Buffer.from([1]), Uint8Array.of(1), Uint8Array.of(2)].map((bytes) => token(bytes, `bytes ${bytes[0]}`)),
];
