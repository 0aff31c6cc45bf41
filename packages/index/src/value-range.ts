import { Kind, areIncomparable, canonical, compareValues, edgesAround, isDate, kindOf, pinned } from '@trl/extractors';

const EARLIEST = new Date(-8.64e15);
const LATEST = new Date(8.64e15);

/** One end of a range. It is a class because V8 may take a literal for long-lived, and then make each one in old space. */
export class Bound {
  readonly value: unknown;
  readonly inclusive: boolean;
  /** For an end of a `ValueRange`, which holds a stand-in: the bound that it was made from, if any. */
  readonly given: Bound | undefined;

  constructor(value: unknown, inclusive: boolean, given?: Bound) {
    this.value = value;
    this.inclusive = inclusive;
    this.given = given;
  }
}

const closed = (value: unknown): Bound => new Bound(value, true);
const open = (value: unknown): Bound => new Bound(value, false);

/** Where each kind begins and ends in the one order, leaving out `NaN` and invalid Dates. Undefined is the very end. */
const EXTENTS: Partial<Record<Kind, readonly [Bound, Bound]>> = {
  [Kind.boolean]: [closed(false), closed(true)],
  [Kind.number]: [closed(-Infinity), closed(Infinity)],
  [Kind.string]: [closed(''), open(EARLIEST)],
  [Kind.date]: [closed(EARLIEST), closed(LATEST)],
  [Kind.array]: [closed([]), open({})],
  [Kind.other]: [closed({}), closed(undefined)],
};

let ranges = 0;

/** A stretch of the one order of values, within one kind, or within one class that has an order of its own. */
export class ValueRange {
  /** The range that holds nothing. */
  static readonly EMPTY = new ValueRange(open(null), open(null));

  /** No other range has it. */
  readonly serial = ++ranges;
  readonly low: Bound;
  /** Its value is undefined when the range runs to the end of the order. */
  readonly high: Bound;
  /** Whether a bound is an instance that may refuse to be compared with some of its class. */
  readonly #mayRefuse: boolean;

  private constructor(low: Bound, high: Bound) {
    this.low = low;
    this.high = high;
    this.#mayRefuse = typeof low.value === 'object' && kindOf(low.value) === Kind.other;
  }

  /** The values of the bounds' kind that lie between them. At least one bound is given. */
  static of(low: Bound | null, high: Bound | null): ValueRange {
    const from = low && pin(low);
    const to = high && pin(high);
    if (from && to && areAlike(from.value, to.value)) return ValueRange.between(from, to);
    const extent = extentOf((from ?? to)!.value);
    if (!extent) return ValueRange.EMPTY;
    if (from && to && !sameBound(extent[0], extentOf(to.value)?.[0] ?? open(null))) return ValueRange.EMPTY;
    return ValueRange.between(from ?? extent[0], to ?? extent[1]);
  }

  /** The strings that start with `prefix`. */
  static startingWith(prefix: string): ValueRange {
    let end = prefix.length;
    while (end > 0 && prefix.charCodeAt(end - 1) === 0xffff) end--;
    const next = end > 0 ? open(prefix.slice(0, end - 1) + String.fromCharCode(prefix.charCodeAt(end - 1) + 1)) : null;
    return ValueRange.of(closed(prefix), next);
  }

  private static between(low: Bound, high: Bound): ValueRange {
    if (areIncomparable(low.value, high.value)) return ValueRange.EMPTY;
    const order = high.value === undefined ? -1 : compareValues(low.value, high.value);
    return order < 0 || (order === 0 && low.inclusive && high.inclusive) ? new ValueRange(low, high) : ValueRange.EMPTY;
  }

  includes(value: unknown): boolean {
    const simplest = typeof value === 'object' ? canonical(value) : value;
    return !this.isBelow(simplest) && !this.isAbove(simplest) && !this.#refuses(simplest);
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
    if (this.#refuses(other.low.value) || this.#refuses(other.high.value)) return ValueRange.EMPTY;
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

  #refuses(value: unknown): boolean {
    return this.#mayRefuse && (areIncomparable(value, this.low.value) || areIncomparable(value, this.high.value));
  }
}

/** Whether two bounds are plainly of one kind, as nearly all are. */
function areAlike(a: unknown, b: unknown): boolean {
  return typeof a === 'string' ? typeof b === 'string' : typeof a === 'number' && typeof b === 'number' && a <= b;
}

function pin(given: Bound): Bound {
  return new Bound(pinned(given.value), given.inclusive, given);
}

/** The ends of all that a stand-in is in order with. Null, `NaN` and an invalid Date are in order with nothing. */
function extentOf(value: unknown): readonly [Bound, Bound] | undefined {
  if (Number.isNaN(isDate(value) ? value.getTime() : value)) return undefined;
  const kind = kindOf(value);
  const edges = kind === Kind.other ? edgesAround(value) : undefined;
  return edges ? [open(edges[0]), open(edges[1])] : EXTENTS[kind];
}

function sameBound(a: Bound, b: Bound): boolean {
  return a === b || (a.inclusive === b.inclusive && compareValues(a.value, b.value) === 0);
}
