import { Bitset, sizeOf, toList, type PostingTree, type SimpleMapIndex, type ValueRange } from '@trl/index';
import type { Entry } from '@trl/extractors';
import { Leaders } from './leaders.js';
import type { Row, RowOrder } from './row-order.js';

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

/** An ordered index that gives the leading criterion of an order. */
export interface Route {
  readonly index: SimpleMapIndex;
  readonly tree: PostingTree;
  /** Where the matches lie, if that is known. */
  readonly range: ValueRange | undefined;
  readonly entries: readonly (Entry | undefined)[];
  /** Reads the leading criterion. */
  readonly read: (slot: number) => unknown;
}

/**
 * Walks the index until it has the rows, taking the slots that are in `wanted` or pass it. Gives up, and returns
 * undefined, once it has looked at more than `budget` slots.
 */
export function walkIndex(
  route: Route,
  request: RowRequest,
  wanted: Bitset | ((slot: number) => boolean),
  budget: number,
): Row[] | undefined {
  const { tree, range, entries, read } = route;
  const { order, after, count, upTo } = request;
  const rows: Row[] = [];
  let left = budget;
  tree.walk(startOf(route, request), order.isDescending, (value, posting) => {
    if (range && (order.isDescending ? range.isBelow(value) : range.isAbove(value))) return false;
    if ((left -= sizeOf(posting)) < 0) return false;
    if (typeof posting === 'number') {
      if (!(wanted instanceof Bitset ? wanted.has(posting) : wanted(posting))) return true;
      const row = order.rowOf(entries[posting]!, read(posting));
      if (!after || order.compare(row, after) > 0) rows.push(row);
      return rows.length < count;
    }
    let ties: Leaders | undefined;
    for (const slot of toList(posting)) {
      if (!(wanted instanceof Bitset ? wanted.has(slot) : wanted(slot))) continue;
      ties ??= new Leaders(order, upTo - rows.length, after);
      ties.offer(entries[slot]!, read(slot));
    }
    if (ties) for (const row of ties.sorted()) rows.push(row);
    return rows.length < count;
  });
  return left < 0 ? undefined : rows;
}

/** The anchor or the near end of the range, whichever is further on. Undefined is the near end of the index. */
function startOf({ range }: Route, { order, after }: RowRequest): unknown {
  if (!range) return after?.first;
  if (order.isDescending) return after && !range.isAbove(after.first) ? after.first : range.high.value;
  return after && !range.isBelow(after.first) ? after.first : range.low.value;
}
