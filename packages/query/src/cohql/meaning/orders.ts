import { KEY_ORDER, type Direction, type Order, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';

/** The order that an `orderBy(…)` term stands for. */
export function orderOf(clause: Term, extractorOf: (item: Term) => ValueExtractor): Order {
  let order = KEY_ORDER;
  for (const { functor, children } of clause) {
    order = order.thenBy(extractorOf(children[0]), functor as Direction);
    const nulls = children.at(1)?.functor;
    if (nulls) order = nulls === 'nullsFirst' ? order.nullsFirst() : order.nullsLast();
  }
  return order;
}
