import type { Entry } from '@trl/extractors';
import { Bitset, type Section, type Stretch } from '@trl/index';
import { Leaders } from './leaders.js';
import type { Route } from './route.js';
import type { Row, RowRequest } from './row-order.js';

/** The slots that match, or a test for them; undefined if all those of the route do. */
type Wanted = Bitset | ((slot: number) => boolean) | undefined;

/** The entries by slot, and a reader of the order's leading value. */
export interface RowSource {
  readonly entries: readonly (Entry | undefined)[];
  readonly read: (slot: number) => unknown;
}

/**
 * Reads rows off an ordered index, whose parts and then keys all ascend. An order may want each of them the other way
 * round, or something else, so the walk goes a level at a time: the groups of ties at the two edges of the page are
 * walked by the next level, and those between are rearranged.
 */
export class IndexWalk {
  readonly #route: Route;
  readonly #source: RowSource;
  readonly #request: RowRequest;
  readonly #wanted: Wanted;
  readonly #rows: Row[] = [];
  #budget: number;

  /** The walk gives up once it has looked at more than `budget` slots. */
  constructor(route: Route, source: RowSource, request: RowRequest, wanted: Wanted, budget: number) {
    this.#route = route;
    this.#source = source;
    this.#request = request;
    this.#wanted = wanted;
    this.#budget = budget;
  }

  /** The rows, or undefined if the walk gave up. */
  run(): Row[] | undefined {
    this.#take(this.#route.section, 0, this.#request.after);
    return this.#budget < 0 ? undefined : this.#rows;
  }

  get #missing(): number {
    return this.#request.count - this.#rows.length;
  }

  /** Takes the rows of `section` that come after `after`. They tie with it, and each other, in the levels before `depth`. */
  #take(section: Section, depth: number, after: Row | undefined): void {
    if (this.#missing <= 0 || this.#budget < 0) return;
    const { order } = this.#request;
    const level = order.levels[depth];
    if (section.isFixed && level.isKey) return this.#takeByKey(section, level.isDescending, after?.key);
    const isServed = depth < order.levels.length - 1 && level.comparator === this.#route.comparator;
    const position = isServed ? this.#route.parts.findIndex((part) => part.equals(level.extractor)) : -1;
    if (position < 0 || position > section.fixed.length) return this.#takeLeaders(section, after);
    if (position === section.fixed.length) return this.#takeByPart(section, depth, after);
    // A cursor is not tied to a filter, so it may stand before or after all that the filter fixes.
    const side = after ? level.compare(section.fixed[position], order.sortValueOf(after, depth)) : 1;
    if (side >= 0) this.#take(section, depth + 1, side === 0 ? after : undefined);
  }

  #takeByKey(section: Section, isDescending: boolean, key: unknown): void {
    const stretch = isDescending ? section.betweenKeys(undefined, key) : section.betweenKeys(key, undefined);
    for (const slot of this.#find(stretch, isDescending, this.#missing)) this.#rows.push(this.#rowAt(slot));
  }

  #takeLeaders(section: Section, after: Row | undefined): void {
    const { entries, read } = this.#source;
    const { order, upTo } = this.#request;
    const leaders = new Leaders(order, upTo - this.#rows.length, after);
    for (const slot of this.#find(section.stretch, false, Infinity)) leaders.offer(entries[slot]!, read(slot));
    for (const row of leaders.sorted()) this.#rows.push(row);
  }

  /** The level at `depth` is the section's next part. */
  #takeByPart(section: Section, depth: number, after: Row | undefined): void {
    const { order } = this.#request;
    const { isDescending, movesNulls } = order.levels[depth];
    const takeTies = (value: unknown, anchor?: Row): void => {
      if (this.#missing > 0 && (section.range?.includes(value) ?? true))
        this.#take(section.at(value), depth + 1, anchor);
    };
    let from = after && order.sortValueOf(after, depth);
    if (after) takeTies(from, after);
    if (movesNulls) {
      // The index has its nulls at the other end, so they are taken by themselves.
      if (from === null && !isDescending) return;
      if (!after && isDescending) takeTies(null);
      from ??= undefined;
    }
    const floor = movesNulls ? null : undefined;
    if (this.#missing <= 0) return;
    const stretch = isDescending
      ? section.between(floor, from)
      : section.between(from === undefined ? floor : from, undefined);
    const edge = this.#takeWholeGroups(stretch, section.fixed.length, depth);
    if (edge !== undefined) takeTies(edge);
    if (movesNulls && !isDescending) takeTies(null);
  }

  /** Returns the value whose ties the page ends among, if they are still to be taken. */
  #takeWholeGroups(stretch: Stretch, position: number, depth: number): unknown {
    const { columns } = this.#route;
    const { levels, compare: compareRows } = this.#request.order;
    const { isDescending, compare } = levels[depth];
    const missing = this.#missing;
    const next = levels[depth + 1];
    const isByKeyNext = position === columns.length - 1 && next.isKey;
    const isInOrder = isByKeyNext && next.isDescending === isDescending;
    // One slot more shows whether the page ends among ties.
    const slots = this.#find(stretch, isDescending, isInOrder ? missing : missing + 1);
    if (this.#budget < 0) return undefined;
    const valueAt = (i: number): unknown => columns[position].valueAt(slots[i]);
    const edge = slots.length > missing ? valueAt(missing) : undefined;
    while (edge !== undefined && slots.length > 0 && compare(valueAt(slots.length - 1), edge) === 0) slots.pop();
    const rows = slots.map((slot) => this.#rowAt(slot));
    if (!isByKeyNext) rows.sort(compareRows);
    else if (!isInOrder) this.#reverseTies(rows, depth);
    for (const row of rows) this.#rows.push(row);
    return edge;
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
        for (; i !== end; i += step) if ((!wanted || wanted(slots[i])) && found.push(slots[i]) === count) break;
      }
      this.#budget -= Math.abs(i - start);
      return found.length < count && this.#budget >= 0;
    });
    return found;
  }

  #reverseTies(rows: Row[], depth: number): void {
    const { order } = this.#request;
    const { compare } = order.levels[depth];
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      const value = order.sortValueOf(rows[start], depth);
      while (end < rows.length && compare(value, order.sortValueOf(rows[end], depth)) === 0) end++;
      for (let i = start, j = end - 1; i < j; i++, j--) [rows[i], rows[j]] = [rows[j], rows[i]];
    }
  }

  #rowAt(slot: number): Row {
    return this.#request.order.rowOf(this.#source.entries[slot]!, this.#source.read(slot));
  }
}
