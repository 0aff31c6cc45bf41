// A double stands for the digits that it prints, so that the decimal 9.99 equals the number 9.99. Past the safe
// integers it stands for its exact value, as it does beside a bigint. Both keep the doubles in their order.

const DECIMAL = /^([+-]?)(\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;
/** Any decimal of at most 15 digits and a modest size is what its nearest double prints. */
const SHORT = /^-?\d(?:\.\d{1,14})?e(?:\+(?:\d|1[0-4])|-\d\d?)$/;

/** Any number: all three kinds are equal to and ordered with one another. */
export type Numeric = number | bigint | LongDecimal;

/** A finite decimal, however long. It is `sign` × 0.`digits` × 10 ** `point`. */
export class LongDecimal {
  readonly sign: number;
  /** With no zero at either end. */
  readonly digits: string;
  readonly point: number;

  private constructor(sign: number, digits: string, point: number) {
    this.sign = sign;
    this.digits = digits;
    this.point = point;
    Object.freeze(this);
  }

  static parse(text: string): LongDecimal | undefined {
    const match = DECIMAL.exec(text);
    if (!match) return undefined;
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    const digits = whole + fraction;
    const start = digits.search(/[^0]/);
    if (start < 0) return new LongDecimal(0, '', 0);
    let end = digits.length;
    while (digits[end - 1] === '0') end--;
    const point = whole.length - start + Number(exponent);
    return Number.isFinite(point) ? new LongDecimal(sign === '-' ? -1 : 1, digits.slice(start, end), point) : undefined;
  }

  /** `value` has to be finite. */
  static of(value: Numeric): LongDecimal {
    if (typeof value === 'object') return value;
    return LongDecimal.parse(String(Number.isInteger(value) ? BigInt(value) : value))!;
  }

  compare(other: LongDecimal): number {
    if (this.sign !== other.sign) return this.sign < other.sign ? -1 : 1;
    if (this.point !== other.point) return this.point < other.point ? -this.sign : this.sign;
    return this.digits === other.digits ? 0 : this.digits < other.digits ? -this.sign : this.sign;
  }

  /** In full where that adds few zeros, and otherwise with an exponent. */
  toString(): string {
    const { digits, point } = this;
    const sign = this.sign < 0 ? '-' : '';
    if (point < -5 || point > digits.length + 20) {
      return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${point - 1}`;
    }
    if (point >= digits.length) return sign + (digits.padEnd(point, '0') || '0');
    return `${sign}${digits.slice(0, Math.max(point, 0)) || '0'}.${'0'.repeat(Math.max(-point, 0))}${digits.slice(Math.max(point, 0))}`;
  }
}

/** The number that `text` spells: a double if one equals it, else a bigint within the doubles' range, else long. */
export function parseNumeric(text: string): Numeric | undefined {
  if (SHORT.test(text) || NOT_FINITE.test(text)) return Number(text);
  const decimal = LongDecimal.parse(text);
  const nearest = Number(text);
  if (!decimal || !Number.isFinite(nearest)) return decimal;
  if (LongDecimal.of(nearest).compare(decimal) === 0) return nearest;
  const { sign, digits, point } = decimal;
  return point >= digits.length ? BigInt(sign) * BigInt(digits.padEnd(point, '0')) : decimal;
}

/** Whether `value` is a bigint beyond every double, which only a `LongDecimal` or another such bigint can equal. */
export function isVast(value: unknown): value is bigint {
  return typeof value === 'bigint' && !Number.isFinite(Number(value));
}

/** Orders numbers exactly, with `NaN` last. */
export function compareNumerics(a: Numeric, b: Numeric): number {
  if (typeof a !== 'object' && typeof b !== 'object') return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
  if (typeof a === 'number' && !Number.isFinite(a)) return a < 0 ? -1 : 1;
  if (typeof b === 'number' && !Number.isFinite(b)) return b < 0 ? 1 : -1;
  return LongDecimal.of(a).compare(LongDecimal.of(b));
}
