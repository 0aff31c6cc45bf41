import { canonical, kindOf } from './canonical.js';
import { compareValues } from './compare.js';
import { describeValue } from './describe.js';
import { LongDecimal, type Numeric } from './instances/long-decimal.js';
import { attempt, methodOf } from './instances/methods.js';
import { Kind, isObject } from './kind.js';

/** The most digits that an exact result may need. Adding 1 to 1e1000000000 would take a gigabyte. */
const MAX_EXACT_DIGITS = 10_000;

/** Whether `value` is an instance that counts as a number. */
export function isDecimal(value: unknown): value is object {
  return isObject(value) && kindOf(value) === Kind.number;
}

/** Arithmetic on decimals that never rounds, whatever precision their own library is set to. */
export class Exact {
  /** The value is `#units` × 10 ** `#exponent`. For `NaN` and the infinities, it is `#units` alone, as a number. */
  readonly #units: bigint | number;
  readonly #exponent: number;

  private constructor(units: bigint | number, exponent = 0) {
    this.#units = units;
    this.#exponent = exponent;
  }

  /** Takes a number, a bigint or a decimal. */
  static of(number: unknown): Exact {
    const value = canonical(number) as Numeric;
    if (typeof value === 'number' && !Number.isFinite(value)) return new Exact(value);
    const { sign, digits, point } = LongDecimal.of(value);
    checkDigits(digits.length);
    return new Exact(BigInt(sign) * BigInt(digits), point - digits.length);
  }

  plus(other: Exact): Exact {
    if (this.#units === 0n) return other;
    if (other.#units === 0n) return this;
    return this.#aligned(other, (a, b) => a + b) ?? new Exact(this.#sign + other.#sign);
  }

  minus(other: Exact): Exact {
    return this.plus(new Exact(-other.#units, other.#exponent));
  }

  times(other: Exact): Exact {
    const [a, b] = [this.#units, other.#units];
    if (typeof a === 'number' || typeof b === 'number') return new Exact(this.#sign * other.#sign);
    checkDigits(String(a).length + String(b).length);
    return new Exact(a * b, this.#exponent + other.#exponent);
  }

  /** `other` must not be zero. */
  remainder(other: Exact): Exact {
    const staysWhole = typeof this.#units === 'bigint' && Math.abs(other.#sign) === Infinity;
    return this.#aligned(other, (a, b) => a % b) ?? (staysWhole ? this : new Exact(NaN));
  }

  /** A quotient may have no end, so the class of `sample` rounds it. A class of integers gives a number instead. */
  dividedLike(sample: object, divisor: Exact): unknown {
    const divide = methodOf(sample, 'toExponential') && methodOf(sample, 'div', 'dividedBy');
    return divide
      ? divide.call(this.like(sample), divisor.toString())
      : Number(this.toString()) / Number(divisor.toString());
  }

  /** This number as an instance of the class of `sample`. Refuses if that cannot hold it. */
  like(sample: object): object {
    const text = this.toString();
    const value = typeof this.#units === 'number' ? this.#units : LongDecimal.parse(text);
    const type = sample.constructor as new (text: string) => object;
    for (const make of [() => new type(text), methodOf(type, 'fromString')]) {
      const instance = make && attempt(make, type, text);
      if (isObject(instance) && compareValues(instance, value) === 0) return instance;
    }
    throw new RangeError(`The class of ${describeValue(sample)} cannot hold the exact result, ${describeValue(text)}.`);
  }

  toString(): string {
    const units = this.#units;
    return typeof units === 'number' ? String(units) : LongDecimal.parse(`${units}e${this.#exponent}`)!.toString();
  }

  /** All that matters of a finite value beside one that is not. */
  get #sign(): number {
    return typeof this.#units === 'number' ? this.#units : Math.sign(Number(this.#units));
  }

  /** Combines the two in the same units, if both are finite. */
  #aligned(other: Exact, combine: (a: bigint, b: bigint) => bigint): Exact | undefined {
    const [a, b] = [this.#units, other.#units];
    if (typeof a === 'number' || typeof b === 'number') return undefined;
    const shift = this.#exponent - other.#exponent;
    checkDigits(Math.abs(shift));
    const scale = 10n ** BigInt(Math.abs(shift));
    return shift > 0
      ? new Exact(combine(a * scale, b), other.#exponent)
      : new Exact(combine(a, b * scale), this.#exponent);
  }
}

function checkDigits(count: number): void {
  if (count > MAX_EXACT_DIGITS)
    throw new RangeError(`The exact result would have more than ${MAX_EXACT_DIGITS} digits.`);
}
