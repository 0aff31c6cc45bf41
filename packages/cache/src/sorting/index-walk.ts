import type { Entry } from '@trl/extractors';
import {
  Bitset,
  endOf,
  markAfter,
  markBefore,
  startOf,
  type SimpleMapIndex,
  type SortedSlots,
  type Stretch,
  type ValueRange,
} from '@trl/index';
import { Leaders } from './leaders.js';
import type { Row, RowRequest } from './row-order.js';

/** An ordered index that gives the leading criterion of an order. */
export interface Route {
  readonly index: SimpleMapIndex;
  readonly sorted: SortedSlots;
  /** Where the matches lie, if that is known. */
  readonly range: ValueRange | undefined;
  readonly entries: readonly (Entry | undefined)[];
  /** Reads the leading criterion. */
  readonly read: (slot: number) => unknown;
}

/** The slots that match, or a test for them. */
type Wanted = Bitset | ((slot: number) => boolean);

/**
 * Reads rows off an ordered index, which holds ties by ascending key. An order that descends or has more criteria wants
 * them otherwise, so the groups of ties at the two edges of the page are read by themselves, and those between are
 * rearranged.
 */
export class IndexWalk {
  readonly #route: Route;
  readonly #request: RowRequest;
  readonly #wanted: Wanted;
  readonly #rows: Row[] = [];
  #budget: number;

  /** The walk gives up once it has looked at more than `budget` slots. */
  constructor(route: Route, request: RowRequest, wanted: Wanted, budget: number) {
    this.#route = route;
    this.#request = request;
    this.#wanted = wanted;
    this.#budget = budget;
  }

  /** The rows, or undefined if the walk gave up. */
  run(): Row[] | undefined {
    const { after } = this.#request;
    if (after) this.#takeTies(after.first, after);
    if (this.#missing > 0) this.#takeFrom(this.#beyondAnchor());
    return this.#budget < 0 ? undefined : this.#rows;
  }

  get #missing(): number {
    return this.#request.count - this.#rows.length;
  }

  #beyondAnchor(): Stretch {
    const { sorted, range } = this.#route;
    const { order, after } = this.#request;
    const [low, high] = range ? [startOf(range), endOf(range)] : [];
    if (order.isDescending) {
      return sorted.between(low, after && !range?.isAbove(after.first) ? markBefore(after.first) : high);
    }
    return sorted.between(after && !range?.isBelow(after.first) ? markAfter(after.first) : low, high);
  }

  #takeFrom(stretch: Stretch): void {
    const { order } = this.#request;
    const missing = this.#missing;
    const found = this.#find(stretch, order.isDescending, missing).map((slot) => this.#rowAt(slot));
    if (this.#budget < 0) return;
    if (order.hasOneCriterion && order.isDescending === order.isReversed) return this.#append(found);
    const edge = found.length === missing ? found[missing - 1] : undefined;
    while (edge && found.length > 0 && order.compareFirst(found[found.length - 1].first, edge.first) === 0) found.pop();
    this.#append(order.hasOneCriterion ? this.#withTiesReversed(found) : found.sort(order.compare));
    if (edge) this.#takeTies(edge.first, undefined);
  }

  /** Takes the rows whose leading value is `value`, and that come after `after`. */
  #takeTies(value: unknown, after: Row | undefined): void {
    const { sorted, entries, read } = this.#route;
    const { order, upTo } = this.#request;
    if (order.hasOneCriterion) {
      const low = after && !order.isReversed ? markAfter(value, after.key) : markBefore(value);
      const high = after && order.isReversed ? markBefore(value, after.key) : markAfter(value);
      const slots = this.#find(sorted.between(low, high), order.isReversed, this.#missing);
      for (const slot of slots) this.#rows.push(this.#rowAt(slot));
      return;
    }
    const ties = new Leaders(order, upTo - this.#rows.length, after);
    for (const slot of this.#find(sorted.slotsOf(value), false, Infinity)) ties.offer(entries[slot]!, read(slot));
    this.#append(ties.sorted());
  }

  /** The first `count` wanted slots from one end of `stretch`. */
  #find(stretch: Stretch, backwards: boolean, count: number): number[] {
    const wanted = this.#wanted;
    const found: number[] = [];
    const step = backwards ? -1 : 1;
    stretch.everySpan(backwards, (slots, from, to) => {
      let i = backwards ? to - 1 : from;
      const end = backwards ? from - 1 : to;
      const start = i;
      if (wanted instanceof Bitset) {
        for (; i !== end; i += step) if (wanted.has(slots[i]) && found.push(slots[i]) === count) break;
      } else {
        for (; i !== end; i += step) if (wanted(slots[i]) && found.push(slots[i]) === count) break;
      }
      this.#budget -= Math.abs(i - start);
      return found.length < count && this.#budget >= 0;
    });
    return found;
  }

  #withTiesReversed(rows: Row[]): Row[] {
    const { compareFirst } = this.#request.order;
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      while (end < rows.length && compareFirst(rows[start].first, rows[end].first) === 0) end++;
      for (let i = start, j = end - 1; i < j; i++, j--) [rows[i], rows[j]] = [rows[j], rows[i]];
    }
    return rows;
  }

  #rowAt(slot: number): Row {
    return this.#request.order.rowOf(this.#route.entries[slot]!, this.#route.read(slot));
  }

  #append(rows: readonly Row[]): void {
    for (const row of rows) this.#rows.push(row);
  }
}
