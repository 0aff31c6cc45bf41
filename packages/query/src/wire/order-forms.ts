import {
  KEY_ORDER,
  describeValue,
  orderBy,
  type Comparator,
  type Direction,
  type Order,
  type SortCriterion,
} from '@trl/extractors';
import type { Budget } from '../budget.js';
import { needsTrust, stepsOf } from '../trust.js';
import { form, readExtractor, writeExtractor, type Form } from './form.js';

/** A sort holds what the order reads for every entry at once, so this bounds its memory. */
const MAX_UNTRUSTED_STEPS = 100;

/** Users make orders with `orderBy`, so the class has no public name. */
const OrderClass = KEY_ORDER.constructor as new (criteria: readonly SortCriterion[]) => Order;

/** A criterion after the first. */
class ThenBy {
  readonly criterion: SortCriterion;

  constructor(criterion: SortCriterion) {
    this.criterion = criterion;
  }
}

export const ORDER_FORMS: readonly Form[] = [
  form<Order>('orderBy', OrderClass, [0, Infinity], readOrderBy, ({ criteria: [first, ...rest] }) =>
    first ? [...writeCriterion(first), ...rest.map((criterion) => new ThenBy(criterion))] : [],
  ),
  form(
    'thenBy',
    ThenBy,
    [1, 3],
    (args, budget) => new ThenBy(readCriterion(args, budget)),
    ({ criterion }) => writeCriterion(criterion),
  ),
];

/** The order for a value of the text: an order, or a path or extractor to ascend by. */
export function readOrder(value: unknown, budget: Budget): Order {
  return value instanceof OrderClass ? value : readOrderBy([value], budget);
}

function readOrderBy(args: unknown[], budget: Budget): Order {
  if (args.length === 0) return KEY_ORDER;
  const own = args.findLastIndex((argument) => !(argument instanceof ThenBy)) + 1;
  if (own > 3) throw new TypeError(`Expected thenBy(…), but got ${describeValue(args[own - 1])}`);
  const rest = (args.slice(own) as ThenBy[]).map(({ criterion }) => criterion);
  const criteria = [readCriterion(args.slice(0, own), budget), ...rest];
  if (budget.isTrusted || criteria.flatMap(({ extractor }) => stepsOf(extractor)).length <= MAX_UNTRUSTED_STEPS) {
    return new OrderClass(criteria);
  }
  throw new RangeError(needsTrust(`sort by more than ${MAX_UNTRUSTED_STEPS} names`));
}

/** Nulls that are moved are written with the direction, as in `"asc nulls last"`. */
function readCriterion([path, sense, comparator]: unknown[], budget: Budget): SortCriterion {
  const [, direction = sense, nulls] =
    (typeof sense === 'string' && /^(asc|desc) nulls (first|last)$/.exec(sense)) || [];
  const order = orderBy(readExtractor(path, budget), direction as Direction, comparator as Comparator);
  return (nulls === 'first' ? order.nullsFirst() : nulls === 'last' ? order.nullsLast() : order).criteria[0];
}

function writeCriterion({ extractor, direction, comparator, nulls }: SortCriterion): unknown[] {
  const sense = nulls ? `${direction} nulls ${nulls}` : direction;
  return [writeExtractor(extractor), sense, ...(comparator ? [comparator] : [])];
}
