import { cite } from '../errors.js';
import { BUILT_IN_CONSTANTS } from '../syntax/spelling.js';

const ISO_DATE = /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
/** Few enough bytes to pass as the arguments of one call. */
const BYTES_AT_A_TIME = 8192;

/** How each built-in compound that holds no other values is made from its arguments. */
export const DECODERS: ReadonlyMap<string, (args: readonly unknown[]) => unknown> = new Map(
  Object.entries({ bigint: decodeBigInt, date: decodeDate, regexp: decodeRegExp, bytes: decodeBytes }),
);

/** Whether `name(…)`, without members, has a fixed meaning. */
export function isBuiltInCompound(name: string): boolean {
  return DECODERS.has(name) || name === 'map' || name === 'set' || name === 'object';
}

export function isBuiltInName(name: string): boolean {
  return BUILT_IN_CONSTANTS.has(name) || isBuiltInCompound(name);
}

export function encodeBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += BYTES_AT_A_TIME) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_AT_A_TIME)) as string;
  }
  return btoa(binary);
}

function onlyString(args: readonly unknown[]): string {
  if (args.length !== 1 || typeof args[0] !== 'string') throw new TypeError('it takes one string');
  return args[0];
}

function decodeBigInt(args: readonly unknown[]): bigint {
  const digits = onlyString(args);
  if (!/^[+-]?\d+$/.test(digits)) throw new TypeError(`${cite(digits)} is not a decimal integer`);
  return BigInt(digits);
}

function decodeDate(args: readonly unknown[]): Date {
  if (args.length === 1 && Number.isNaN(args[0])) return new Date(NaN);
  const text = onlyString(args);
  const [, day, dayOfMonth] = ISO_DATE.exec(text) ?? [];
  const date = new Date(day ? text : NaN);
  // The engine turns 30 February into a day in March.
  const rollsOver = Number(dayOfMonth) > 28 && new Date(day).getUTCDate() !== Number(dayOfMonth);
  if (Number.isNaN(date.getTime()) || rollsOver) {
    throw new TypeError(`${cite(text)} is not an ISO 8601 date, or a date and time with its zone`);
  }
  return date;
}

function decodeRegExp(args: readonly unknown[]): RegExp {
  const [source, flags = ''] = args;
  if (args.length > 2 || typeof source !== 'string' || typeof flags !== 'string') {
    throw new TypeError('it takes two strings, the source and the flags');
  }
  return new RegExp(source, flags);
}

function decodeBytes(args: readonly unknown[]): Uint8Array {
  const binary = atob(onlyString(args));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
