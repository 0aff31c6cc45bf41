import { toExtractor } from './extractors/chained-extractor.js';
import { IdentityExtractor } from './extractors/identity-extractor.js';
import { ValueExtractor, type ExtractorLike } from './extractors/value-extractor.js';
import type { CheckedPath, Need, Needing, Offers } from './paths.js';
import type { Comparator } from './values/compare.js';
import { describeValue, printable } from './values/describe.js';

/** Ascending or descending. */
export type Direction = 'asc' | 'desc';

/** One thing that an order sorts by. */
export interface SortCriterion {
  readonly extractor: ValueExtractor;
  readonly direction: Direction;
  /** Compares two values that are not null; undefined for the natural order. */
  readonly comparator: Comparator | undefined;
  /** Where nulls go. Missing while they are least: first when ascending, and last when descending. */
  readonly nulls?: 'first' | 'last';
}

/** What stands for an order of `V`s: an `Order`; an extractor or path, ascending; or a comparator of two values. */
export type OrderLike<V = unknown, P extends string = string> =
  Order<V, Offers<V>> | CheckedPath<V, P> | ValueExtractor<V> | Comparator<V>;

/** A total order of entries, made by `orderBy`. Nulls are least unless you move them, and ties go by ascending key. */
export class Order<in V = unknown, out N = never> implements Needing<N> {
  declare readonly '~needs'?: readonly [N];
  declare readonly '~reads'?: (value: V) => void;
  /** What is sorted by, most significant first. */
  readonly criteria: readonly SortCriterion[];

  /** @internal */
  constructor(criteria: readonly SortCriterion[]) {
    this.criteria = criteria;
  }

  /** This order, with its ties sorted by one more criterion. */
  thenBy<W = unknown, P extends string = never>(
    extractor: ExtractorLike<W, P>,
    direction?: Direction,
    comparator?: Comparator,
  ): Order<V & W, N | Need<P>> {
    return new Order([...this.criteria, criterion(extractor, direction, comparator)]);
  }

  /** This order, with the nulls of its last criterion before all other values. */
  nullsFirst(): Order<V, N> {
    return new Order(withNulls(this.criteria, 'first'));
  }

  /** This order, with the nulls of its last criterion after all other values. */
  nullsLast(): Order<V, N> {
    return new Order(withNulls(this.criteria, 'last'));
  }

  /** Whether `other` was built alike. Functions compare by identity. */
  equals(other: unknown): boolean {
    if (!(other instanceof Order) || other.criteria.length !== this.criteria.length) return false;
    return this.criteria.every(({ extractor, direction, comparator, nulls }, i) => {
      const theirs = other.criteria[i];
      return (
        direction === theirs.direction &&
        nulls === theirs.nulls &&
        comparator === theirs.comparator &&
        extractor.equals(theirs.extractor)
      );
    });
  }

  /** The order as it would stand after `order by`. */
  toString(): string {
    const criteria = this.criteria.map(({ extractor, direction, comparator, nulls }) =>
      [extractor.toString(), comparator && '<comparator>', direction === 'desc' && 'desc', nulls && `nulls ${nulls}`]
        .filter(Boolean)
        .join(' '),
    );
    return criteria.join(', ') || 'key()';
  }

  /** @internal What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return printable(`order by ${this.toString()}`);
  }
}

/** Sorts by what `extractor` reads. A `comparator` replaces the natural order, and is never given a null. */
export function orderBy<V = unknown, P extends string = never>(
  extractor: ExtractorLike<V, P>,
  direction?: Direction,
  comparator?: Comparator,
): Order<V, Need<P>> {
  return new Order([criterion(extractor, direction, comparator)]);
}

/** The order in which everything ties, so that keys decide. */
export const KEY_ORDER = new Order([]);

/** The order that `order` stands for. Without one, it is key order. */
export function toOrder(order: unknown): Order {
  if (order instanceof Order) return order as Order;
  if (order == null) return KEY_ORDER;
  if (typeof order === 'string' || order instanceof ValueExtractor) return orderBy(order as ValueExtractor);
  if (typeof order !== 'function') {
    throw new TypeError(`Expected an order, a path, an extractor or a comparator, but got ${describeValue(order)}.`);
  }
  if (order.length === 1) {
    throw new TypeError(
      'A function given as an order must compare two values. To sort by its result, use orderBy(fn).',
    );
  }
  return orderBy(new IdentityExtractor(), 'asc', order as Comparator);
}

/** Refuses a comparator that is not a function. */
export function checkComparator(comparator: unknown): void {
  if (comparator == null || typeof comparator === 'function') return;
  throw new TypeError(`A comparator must be a function, but got ${describeValue(comparator)}.`);
}

/** Nulls that go where they would anyway leave no mark, so that orders which sort alike are equal. */
function withNulls(criteria: readonly SortCriterion[], nulls: 'first' | 'last'): readonly SortCriterion[] {
  if (criteria.length === 0) return criteria;
  const { extractor, direction, comparator } = criteria[criteria.length - 1];
  const isMoved = (nulls === 'first') === (direction === 'desc');
  return criteria.with(-1, { extractor, direction, comparator, ...(isMoved && { nulls }) });
}

function criterion(extractor: ExtractorLike, direction: Direction = 'asc', comparator?: Comparator): SortCriterion {
  if (direction !== 'asc' && direction !== 'desc') {
    throw new TypeError(`A direction is 'asc' or 'desc', but got ${describeValue(direction)}.`);
  }
  checkComparator(comparator);
  return { extractor: toExtractor(extractor), direction, comparator: comparator ?? undefined };
}
