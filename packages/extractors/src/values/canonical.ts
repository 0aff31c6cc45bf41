import { conventionsOf } from './instances/conventions.js';
import { FineInstant } from './instances/fine-instant.js';
import { LongDecimal } from './instances/long-decimal.js';
import { Kind } from './kind.js';
import { isDate } from './realms.js';

/**
 * The simplest value that equals `value`. Wherever a primitive does, all equal values give the same one, so that `===`
 * and a native Map can compare them. A decimal gives a number, a bigint or a `LongDecimal`; an instant a Date or a
 * `FineInstant`; a calendar date or an identifier a `Label`. Any other object gives itself.
 */
export function canonical(value: unknown): unknown {
  if (typeof value === 'object') return value === null || value instanceof Date ? value : readInstance(value);
  if (typeof value !== 'bigint') return value ?? null;
  const number = Number(value);
  return Number.isFinite(number) && BigInt(number) === value ? number : value;
}

/** The kind that `value` is ordered within. Bigints and decimals are numbers, and instants are Dates. */
export function kindOf(value: unknown): Kind {
  return kindOfCanonical(typeof value === 'object' ? canonical(value) : value);
}

/** `kindOf`, for a primitive or what `canonical` gave. */
export function kindOfCanonical(value: unknown): Kind {
  if (typeof value === 'number' || typeof value === 'bigint') return Kind.number;
  if (typeof value === 'string') return Kind.string;
  if (value == null) return Kind.null;
  if (typeof value === 'boolean') return Kind.boolean;
  if (Array.isArray(value)) return Kind.array;
  if (isDate(value) || value instanceof FineInstant) return Kind.date;
  return value instanceof LongDecimal ? Kind.number : Kind.other;
}

function readInstance(value: object): unknown {
  if (Array.isArray(value) || value instanceof LongDecimal || value instanceof FineInstant) return value;
  const { read } = conventionsOf(value);
  if (!read) return value;
  try {
    return read.call(value) ?? value;
  } catch {
    // It only looked like a decimal or an instant, and is compared as any other instance.
    return value;
  }
}
