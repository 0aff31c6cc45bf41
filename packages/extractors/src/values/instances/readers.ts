import { className, type Fields } from '../kind.js';
import { isDate } from '../realms.js';
import { FineInstant } from './fine-instant.js';
import { Label } from './label.js';
import { parseNumeric } from './long-decimal.js';
import { methodOf, ownerOf, type Method } from './methods.js';

/** The names under which an instance compares itself with another. */
export const COMPARISONS = ['compareTo', 'comparedTo', 'cmp', 'compare'];

/** Reads the number of a decimal, if `prototype` is that of decimals, or of integers too wide for a double. */
export function decimalReader(prototype: object): Method | undefined {
  const compares = methodOf(prototype, ...COMPARISONS) !== undefined;
  const isNumeric =
    (compares && methodOf(prototype, 'toBigInt')) || /Decimal\d*$/.test(className(Object.create(prototype) as object));
  // With an exponent, the text stays short however large the number is.
  const print = (compares && methodOf(prototype, 'toExponential')) || (isNumeric && methodOf(prototype, 'toString'));
  if (!print) return undefined;
  return function () {
    return parseNumeric(print.call(this) as string);
  };
}

/** Reads the time of an instant, if `prototype` is that of instants. */
export function instantReader(prototype: object): Method | undefined {
  if (
    ownerOf(prototype, 'epochNanoseconds') &&
    ownerOf(prototype, 'epochMilliseconds') &&
    methodOf(prototype, 'equals')
  ) {
    return function () {
      const { epochNanoseconds } = this as Fields;
      return typeof epochNanoseconds === 'bigint' ? FineInstant.at(epochNanoseconds) : undefined;
    };
  }
  const toDate = methodOf(prototype, 'toJSDate', 'toDate');
  if (!toDate || !methodOf(prototype, 'valueOf', 'toMillis')) return undefined;
  return function () {
    const { seconds, nanoseconds } = this as Fields;
    if (typeof seconds === 'number' && typeof nanoseconds === 'number') {
      return FineInstant.at(BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds));
    }
    const date = toDate.call(this);
    return isDate(date) ? date : undefined;
  };
}

/** Reads the label of a date or a time of day, if the ordered class of `prototype` has such. */
export function calendarReader(prototype: object, family: string): Method | undefined {
  const toJSON = methodOf(prototype, 'toJSON');
  // A class that merely has a year, such as a week written `2026-10`, may be ordered by more than its text shows.
  const isCalendar = methodOf(prototype, 'until') && (ownerOf(prototype, 'year') ?? ownerOf(prototype, 'hour'));
  if (!toJSON || !isCalendar) return undefined;
  return function () {
    const iso = toJSON.call(this);
    return typeof iso === 'string' ? Label.ofCalendar(family, iso) : undefined;
  };
}

/** Reads the label of an identifier, if the class of `prototype` is written as its hexadecimal digits. */
export function identifierReader(prototype: object, family: string): Method | undefined {
  const [toHex, toJSON] = [methodOf(prototype, 'toHexString'), methodOf(prototype, 'toJSON')];
  if (!toHex || !toJSON) return undefined;
  return function () {
    const hex = toHex.call(this);
    return typeof hex === 'string' && hex === toJSON.call(this) ? new Label(family, hex) : undefined;
  };
}
