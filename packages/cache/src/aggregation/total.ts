import { Exact, describeValue, isDecimal } from '@trl/extractors';

/**
 * Adds up numbers, bigints and decimals. Bigints alone give a bigint. With a decimal among the values, the sum is an
 * instance of the first decimal's class, and is exact or refused.
 */
export class Total {
  readonly #subject: { toString(): string };
  #ofNumbers = 0;
  #numbers = 0;
  /** Whether the numbers have all been integers, and added up without rounding. */
  #isWhole = true;
  #ofBigints = 0n;
  #count = 0;
  #decimals: { sum: Exact; readonly first: object } | undefined;

  /** `subject` names what is added up, for errors. */
  constructor(subject: { toString(): string }) {
    this.#subject = subject;
  }

  /** Refuses anything but a number, a bigint or a decimal. */
  add(value: unknown): void {
    if (typeof value === 'number') return this.addNumbers(value, 1);
    if (typeof value === 'bigint') {
      this.#ofBigints += value;
    } else if (isDecimal(value)) {
      const decimals = (this.#decimals ??= { sum: Exact.of(0), first: value });
      decimals.sum = this.#exactly(() => decimals.sum.plus(Exact.of(value)));
    } else {
      throw new TypeError(this.#refusal(`${describeValue(value)} is not a number.`));
    }
    this.#count++;
  }

  /** Adds `count` numbers that have already been summed. */
  addNumbers(sum: number, count: number): void {
    this.#ofNumbers += sum;
    this.#numbers += count;
    this.#count += count;
    if (this.#isWhole) this.#isWhole = Number.isSafeInteger(sum) && Number.isSafeInteger(this.#ofNumbers);
  }

  /** Null if nothing was added. */
  sum(): number | bigint | object | null {
    const decimals = this.#decimals;
    if (decimals) return this.#exactly(() => this.#withIntegers(decimals.sum).like(decimals.first));
    if (this.#count === 0) return null;
    return this.#numbers > 0 ? this.#ofNumbers + Number(this.#ofBigints) : this.#ofBigints;
  }

  /** Null if nothing was added. Decimals are divided by their own class, at its precision. */
  average(): unknown {
    const decimals = this.#decimals;
    if (!decimals) return this.#count === 0 ? null : Number(this.sum()) / this.#count;
    return this.#exactly(() => this.#withIntegers(decimals.sum).dividedLike(decimals.first, Exact.of(this.#count)));
  }

  #withIntegers(sum: Exact): Exact {
    if (this.#isWhole) return sum.plus(Exact.of(this.#ofBigints + BigInt(this.#ofNumbers)));
    throw new RangeError('Decimals are mixed with numbers that are not safe integers, so the sum would not be exact.');
  }

  #exactly<T>(calculate: () => T): T {
    try {
      return calculate();
    } catch (cause) {
      throw new RangeError(this.#refusal((cause as Error).message), { cause });
    }
  }

  #refusal(reason: string): string {
    return `Cannot add up ${this.#subject.toString()}: ${reason}`;
  }
}
