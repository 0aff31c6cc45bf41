import { Exact, describeValue, isDecimal, valuesEqual } from '@trl/extractors';
import { MAX_DIGITS, hasTooManyDigits } from '../../budget.js';

interface Operation {
  ofNumbers(a: number, b: number): number;
  ofBigints(a: bigint, b: bigint): bigint | number;
  /** The result is of the class of `sample`. */
  ofDecimals(a: Exact, b: Exact, sample: object): unknown;
}

const OPERATIONS = new Map<string, Operation>([
  [
    'add',
    { ofNumbers: (a, b) => a + b, ofBigints: (a, b) => a + b, ofDecimals: (a, b, sample) => a.plus(b).like(sample) },
  ],
  [
    'subtract',
    { ofNumbers: (a, b) => a - b, ofBigints: (a, b) => a - b, ofDecimals: (a, b, sample) => a.minus(b).like(sample) },
  ],
  [
    'multiply',
    { ofNumbers: (a, b) => a * b, ofBigints: (a, b) => a * b, ofDecimals: (a, b, sample) => a.times(b).like(sample) },
  ],
  [
    'divide',
    {
      ofNumbers: (a, b) => a / b,
      ofBigints: (a, b) => (a % b === 0n ? a / b : Number(a) / Number(b)),
      ofDecimals: (a, b, sample) => a.dividedLike(sample, b),
    },
  ],
  [
    'remainder',
    {
      ofNumbers: (a, b) => a % b,
      ofBigints: (a, b) => a % b,
      ofDecimals: (a, b, sample) => a.remainder(b).like(sample),
    },
  ],
]);

export function isArithmetic(functor: string): boolean {
  return OPERATIONS.has(functor);
}

/** Null if either operand is. A bigint and an integer give an exact bigint, and a decimal gives one of its class. */
export function calculate(functor: string, left: unknown, right: unknown): unknown {
  if (left === null || right === null) return null;
  const [a, b] = [left, right].map((operand) => (isDecimal(operand) ? operand : checked(operand)));
  if ((functor === 'divide' || functor === 'remainder') && valuesEqual(b, 0)) throw new RangeError('Division by zero');
  const operation = OPERATIONS.get(functor)!;
  if (typeof a === 'object') return operation.ofDecimals(Exact.of(a), Exact.of(b), a);
  if (typeof b === 'object') return operation.ofDecimals(Exact.of(a), Exact.of(b), b);
  const isExact = (typeof a === 'bigint' || typeof b === 'bigint') && isInteger(a) && isInteger(b);
  return isExact ? checked(operation.ofBigints(BigInt(a), BigInt(b))) : operation.ofNumbers(Number(a), Number(b));
}

function isInteger(value: number | bigint): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

function checked(value: unknown): number | bigint {
  if (typeof value === 'number') return value;
  if (typeof value !== 'bigint') throw new TypeError(`Arithmetic takes numbers, but got ${describeValue(value)}`);
  if (!hasTooManyDigits(value)) return value;
  throw new RangeError(`Arithmetic takes integers of at most ${MAX_DIGITS} digits`);
}
