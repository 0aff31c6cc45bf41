const NANOS_IN_MILLI = 1_000_000n;

/** An instant between two milliseconds, which no Date can hold. */
export class FineInstant {
  /** The millisecond before it. */
  readonly millis: number;
  /** From 1 to 999,999. */
  readonly nanos: number;

  private constructor(millis: number, nanos: number) {
    this.millis = millis;
    this.nanos = nanos;
    Object.freeze(this);
  }

  /** The instant so many nanoseconds after 1970: a Date if one can hold it, or if it is beyond them all. */
  static at(epochNanoseconds: bigint): Date | FineInstant {
    const nanos = ((epochNanoseconds % NANOS_IN_MILLI) + NANOS_IN_MILLI) % NANOS_IN_MILLI;
    const date = new Date(Number((epochNanoseconds - nanos) / NANOS_IN_MILLI));
    return nanos === 0n || Number.isNaN(date.getTime()) ? date : new FineInstant(date.getTime(), Number(nanos));
  }

  get epochNanoseconds(): bigint {
    return BigInt(this.millis) * NANOS_IN_MILLI + BigInt(this.nanos);
  }

  toString(): string {
    return new Date(this.millis).toISOString().replace('Z', `${String(this.nanos).padStart(6, '0')}Z`);
  }
}
