import { Kind, compareValues, kindOf } from '@trl/extractors';

const EARLIEST = new Date(-8.64e15);
const LATEST = new Date(8.64e15);

/** One end of a range. */
export interface Bound {
  readonly value: unknown;
  readonly inclusive: boolean;
}

const closed = (value: unknown): Bound => ({ value, inclusive: true });
const open = (value: unknown): Bound => ({ value, inclusive: false });

/** Where each kind begins and ends in the one order, leaving out `NaN` and invalid Dates. Undefined is the very end. */
const EXTENTS: Partial<Record<Kind, readonly [Bound, Bound]>> = {
  [Kind.boolean]: [closed(false), closed(true)],
  [Kind.number]: [closed(-Infinity), closed(Infinity)],
  [Kind.string]: [closed(''), open(EARLIEST)],
  [Kind.date]: [closed(EARLIEST), closed(LATEST)],
  [Kind.array]: [closed([]), open({})],
  [Kind.other]: [closed({}), closed(undefined)],
};

/** A stretch of the one order of values, within one kind. */
export class ValueRange {
  /** The range that holds nothing. */
  static readonly EMPTY = new ValueRange(open(null), open(null));

  readonly low: Bound;
  /** Its value is undefined when the range runs to the end of the order. */
  readonly high: Bound;

  private constructor(low: Bound, high: Bound) {
    this.low = low;
    this.high = high;
  }

  /** The values of the bounds' kind that lie between them. At least one bound is given. */
  static of(low: Bound | null, high: Bound | null): ValueRange {
    const kind = kindOf((low ?? high)!.value);
    const extent = EXTENTS[kind];
    if (
      !extent ||
      (low && !isOrdered(low.value)) ||
      (high && (!isOrdered(high.value) || kindOf(high.value) !== kind))
    ) {
      return ValueRange.EMPTY;
    }
    return ValueRange.between(low ?? extent[0], high ?? extent[1]);
  }

  /** The strings that start with `prefix`. */
  static startingWith(prefix: string): ValueRange {
    let end = prefix.length;
    while (end > 0 && prefix.charCodeAt(end - 1) === 0xffff) end--;
    const next = end > 0 ? open(prefix.slice(0, end - 1) + String.fromCharCode(prefix.charCodeAt(end - 1) + 1)) : null;
    return ValueRange.of(closed(prefix), next);
  }

  private static between(low: Bound, high: Bound): ValueRange {
    const order = high.value === undefined ? -1 : compareValues(low.value, high.value);
    return order < 0 || (order === 0 && low.inclusive && high.inclusive) ? new ValueRange(low, high) : ValueRange.EMPTY;
  }

  includes(value: unknown): boolean {
    return !this.isBelow(value) && !this.isAbove(value);
  }

  /** Whether `value` comes before the whole range. */
  isBelow(value: unknown): boolean {
    const order = compareValues(value, this.low.value);
    return order < 0 || (order === 0 && !this.low.inclusive);
  }

  /** Whether `value` comes after the whole range. */
  isAbove(value: unknown): boolean {
    if (this.high.value === undefined) return false;
    const order = compareValues(value, this.high.value);
    return order > 0 || (order === 0 && !this.high.inclusive);
  }

  intersect(other: ValueRange): ValueRange {
    const low = other.isBelow(this.low.value) ? other.low : this.low;
    const high = this.high.value === undefined || other.isAbove(this.high.value) ? other.high : this.high;
    return ValueRange.between(low, high);
  }

  /** Whether every value of `other` is in this range. */
  encloses(other: ValueRange): boolean {
    if (other === ValueRange.EMPTY) return true;
    const common = other.intersect(this);
    return sameBound(common.low, other.low) && sameBound(common.high, other.high);
  }
}

function isOrdered(value: unknown): boolean {
  return value instanceof Date ? !Number.isNaN(value.getTime()) : value === value;
}

function sameBound(a: Bound, b: Bound): boolean {
  return a.inclusive === b.inclusive && compareValues(a.value, b.value) === 0;
}
