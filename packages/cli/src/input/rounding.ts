/** Up to this many digits, a number of ordinary size always keeps them all. */
const SAFE_DIGITS = 15;
/** `toExponential` gives no more. */
const MAX_DIGITS = 101;

/** Told of a number, as it is written, that a JavaScript number cannot hold. */
export type NumberListener = (spelling: string, line: number) => void;

/** Matches every number that `isRounded` can be true of, and little else. */
export const LONG_NUMBERS = /(?<![\d.])(?:[\d.]{16,}(?:[eE][+-]?\d+)?|[\d.]{1,15}[eE][+-]?\d{3,})/g;

/** Whether the nearest number has other digits than these. `0.1` and `0.10000000000000001` both keep theirs. */
export function isRounded(spelling: string): boolean {
  if (spelling.length <= SAFE_DIGITS && !/[eE]/.test(spelling)) return false;
  const digits = significantDigitsOf(spelling);
  const number = Number(spelling);
  if (digits === significantDigitsOf(number.toExponential())) return false;
  return digits.length > MAX_DIGITS || digits !== significantDigitsOf(number.toExponential(digits.length - 1));
}

/** Whether it is an integer that is read as a bigint, and so keeps every digit. */
export function isBigInt(spelling: string): boolean {
  return !Number.isSafeInteger(Number(spelling)) && !/[.eE]/.test(spelling);
}

function significantDigitsOf(spelling: string): string {
  const mantissa = spelling.split(/[eE]/)[0].replace('.', '');
  return /[1-9](?:\d*[1-9])?/.exec(mantissa)?.[0] ?? '';
}
