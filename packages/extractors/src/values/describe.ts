import { canonical } from './canonical.js';
import { FineInstant } from './instances/fine-instant.js';
import { LongDecimal, type Numeric } from './instances/long-decimal.js';
import { className, isObject, isPlainObject } from './kind.js';
import { isDate } from './realms.js';

const MAX_MEMBERS = 8;
const MAX_DEPTH = 3;
const MAX_TEXT = 80;

/** A short, printable account of any value, for messages. */
export function describeValue(value: unknown, depth = 0): string {
  if (typeof value === 'string') {
    return printable(JSON.stringify(value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value));
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return printable(String(value));
  if (isDate(value)) return value.toJSON() ?? 'an invalid Date';
  if (depth >= MAX_DEPTH) return '…';
  if (Array.isArray(value)) return `[${list(value, (element) => describeValue(element, depth + 1))}]`;
  if (!isPlainObject(value)) return describeInstance(value);
  return `{${list(Object.keys(value), (name) => `${printable(name)}: ${describeValue(value[name], depth + 1)}`)}}`;
}

/** `text` with its control characters escaped, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function describeInstance(instance: object): string {
  const value = canonical(instance);
  if (isDate(value) || value instanceof FineInstant) {
    return `the instant ${isDate(value) ? (value.toJSON() ?? 'that is invalid') : value.toString()}`;
  }
  if (isObject(value) && !(value instanceof LongDecimal)) return `an instance of ${printable(className(instance))}`;
  const digits = (value as Numeric).toString();
  return `the decimal ${digits.length > MAX_TEXT ? `${digits.slice(0, MAX_TEXT)}…` : digits}`;
}

function list<T>(members: readonly T[], describe: (member: T) => string): string {
  return members.slice(0, MAX_MEMBERS).map(describe).join(', ') + (members.length > MAX_MEMBERS ? ', …' : '');
}
