import {
  Extractors,
  compareValues,
  isDate,
  orderBy,
  pinned,
  remember,
  withNullsFirst,
  type Comparator,
  type Entry,
  type Order,
  type SortCriterion,
  type ValueExtractor,
} from '@trl/extractors';
import type { Anchor } from '@trl/filters';

const BY_KEY = orderBy(Extractors.key()).criteria;
const NOTHING: readonly unknown[] = [];

/**
 * An entry with its sort values, read once; in the natural order they may be stand-ins. The first is apart because it settles most comparisons. It is a class
 * because V8 would answer one large sort by making every later literal in old space, several times more slowly.
 */
export class Row {
  readonly entry: Entry;
  readonly key: unknown;
  readonly first: unknown;
  readonly rest: readonly unknown[];

  constructor(entry: Entry, first: unknown, rest: readonly unknown[]) {
    this.entry = entry;
    this.key = entry.key;
    this.first = first;
    this.rest = rest;
  }
}

/** One thing that rows are compared by. */
export interface Level {
  readonly extractor: ValueExtractor;
  /** The user's comparator, if the order is not the natural one. */
  readonly comparator: Comparator | undefined;
  /** Whether greater values come first. */
  readonly isDescending: boolean;
  /** Whether nulls count as greatest. */
  readonly movesNulls: boolean;
  /** Whether this is the natural order of the whole key, which leaves no ties. */
  readonly isKey: boolean;
  readonly compare: Comparator<unknown>;
}

/** Which rows of an order are wanted. */
export interface RowRequest {
  readonly order: RowOrder;
  /** Only those after this one. */
  readonly after: Row | undefined;
  /** At least so many, if there are that many. */
  readonly count: number;
  /** Up to so many, if the ones beyond `count` come cheaply with the rest. */
  readonly upTo: number;
}

/** An `Order`, or its reverse, made ready to compare rows. */
export class RowOrder {
  /** The most significant criterion. Key order has one too, so that an index on the key can serve it. */
  readonly lead: SortCriterion;
  /** What is sorted by, before the key settles ties. */
  readonly criteria: readonly SortCriterion[];
  /** Compares two `first` values. */
  readonly compareFirst: Comparator<unknown>;
  readonly compare: Comparator<Row>;
  /** What is compared, most significant first, down to the key. */
  readonly levels: readonly Level[];
  readonly #others: readonly Level[];
  readonly #order: Order;
  readonly #isByKey: boolean;

  /** `tick` is called before each comparison. */
  constructor(order: Order, isReversed = false, tick?: () => void) {
    this.#order = order;
    this.#isByKey = order.criteria.length === 0;
    this.criteria = this.#isByKey ? BY_KEY : order.criteria;
    const criteria = [...this.criteria, BY_KEY[0]];
    this.lead = criteria[0];
    this.levels = criteria.map((each) => levelOf(each, isReversed, tick));
    const others = (this.#others = this.levels.slice(1, -1));
    const compareFirst = (this.compareFirst = this.levels[0].compare);
    const compareKeys = this.levels[criteria.length - 1].compare;
    this.compare = (a, b) => {
      let result = compareFirst(a.first, b.first);
      for (let i = 0; result === 0 && i < others.length; i++) result = others[i].compare(a.rest[i], b.rest[i]);
      return result || compareKeys(a.key, b.key);
    };
  }

  get description(): string {
    return this.#order.toString();
  }

  rowOf(entry: Entry, first: unknown = this.lead.extractor.extractFromEntry(entry)): Row {
    const others = this.#others;
    const rest = others.length === 0 ? NOTHING : others.map((level) => sortValueAt(level, entry));
    return new Row(entry, prepared(this.levels[0], first), rest);
  }

  /** What `row` has for one of the levels. */
  sortValueOf(row: Row, depth: number): unknown {
    return depth === 0 ? row.first : depth > row.rest.length ? row.key : row.rest[depth - 1];
  }

  /** A row that keeps its place even if a Date in the entry is changed later, unless a comparator sorts by that. */
  lastingRowOf(entry: Entry): Row {
    const lasting = ({ extractor, comparator }: Level): unknown => {
      const value = extractor.extractFromEntry(entry);
      return comparator ? value : pinned(value);
    };
    return new Row(entry, lasting(this.levels[0]), this.#others.length === 0 ? NOTHING : this.#others.map(lasting));
  }

  /** A row that stands at `anchor`, to compare others with. */
  rowAt({ values, key }: Anchor): Row {
    return new Row({ key, value: null }, this.#isByKey ? key : values[0], values.slice(1));
  }

  /** Users see an anchor, so it has no stand-ins; and a comparator may go by identity, so it is never given a copy. */
  anchorOf({ entry }: Row): Anchor {
    const values = this.#order.criteria.map(({ extractor, comparator }) => {
      const value = extractor.extractFromEntry(entry);
      return comparator ? value : remember(value);
    });
    return { values, key: entry.key };
  }
}

/** What `entry` is sorted by at one level. */
export function sortValueAt(level: Level, entry: Entry): unknown {
  return prepared(level, level.extractor.extractFromEntry(entry));
}

/** A decimal or an instant would otherwise be read again for each comparison. */
function prepared({ comparator, isKey }: Level, value: unknown): unknown {
  return typeof value !== 'object' || comparator || isKey || isDate(value) || Array.isArray(value)
    ? value
    : pinned(value);
}

function levelOf(criterion: SortCriterion, isReversed: boolean, tick: (() => void) | undefined): Level {
  const { extractor, direction, nulls } = criterion;
  const comparator = criterion.comparator === compareValues ? undefined : criterion.comparator;
  const isDescending = (direction === 'desc') !== isReversed;
  const nullsFirst = withNullsFirst(comparator);
  const ascending: Comparator<unknown> = nulls
    ? (a, b) => (a === null || b === null ? nullsFirst(b, a) : nullsFirst(a, b))
    : nullsFirst;
  const directed: Comparator<unknown> = isDescending ? (a, b) => ascending(b, a) : ascending;
  const compare: Comparator<unknown> = tick ? (a, b) => (tick(), directed(a, b)) : directed;
  const isKey = !comparator && extractor.signature === BY_KEY[0].extractor.signature;
  return { extractor, comparator, isDescending, movesNulls: nulls !== undefined, isKey, compare };
}
