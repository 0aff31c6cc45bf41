import { describeValue } from '@trl/extractors';
import { MAX_DIGITS, hasTooManyDigits } from '../../budget.js';

interface Operation {
  ofNumbers(a: number, b: number): number;
  ofBigints(a: bigint, b: bigint): bigint | number;
}

const OPERATIONS = new Map<string, Operation>([
  ['add', { ofNumbers: (a, b) => a + b, ofBigints: (a, b) => a + b }],
  ['subtract', { ofNumbers: (a, b) => a - b, ofBigints: (a, b) => a - b }],
  ['multiply', { ofNumbers: (a, b) => a * b, ofBigints: (a, b) => a * b }],
  ['divide', { ofNumbers: (a, b) => a / b, ofBigints: (a, b) => (a % b === 0n ? a / b : Number(a) / Number(b)) }],
  ['remainder', { ofNumbers: (a, b) => a % b, ofBigints: (a, b) => a % b }],
]);

export function isArithmetic(functor: string): boolean {
  return OPERATIONS.has(functor);
}

/** Null if either operand is. A bigint and an integer give an exact bigint. */
export function calculate(functor: string, left: unknown, right: unknown): number | bigint | null {
  if (left === null || right === null) return null;
  const [a, b] = [checked(left), checked(right)];
  if ((functor === 'divide' || functor === 'remainder') && Number(b) === 0) throw new RangeError('Division by zero');
  const operation = OPERATIONS.get(functor)!;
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
