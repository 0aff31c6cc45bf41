import { describeValue, toExtractor, type Order, type ValueExtractor } from '@trl/extractors';
import type { TrustOptions } from '../trust.js';
import { Call } from './meaning/call.js';
import { orderOf } from './meaning/orders.js';
import { EntryScope } from './meaning/scope.js';
import { PreparedTexts } from './prepared-texts.js';
import { readOrder } from './syntax/statements.js';

/** What the text of an order may sort by. */
export interface OrderOptions extends TrustOptions {
  /** The only paths that it may name. Without this it can read any property, getters and `getX()` methods included. */
  readonly paths?: readonly (string | ValueExtractor<never>)[];
}

const orders = new PreparedTexts((text) => {
  const clause = readOrder(text.parser);
  const scope = new EntryScope(text);
  const order = orderOf(clause, (item) => scope.extractorOf(item));
  // Every caller of this text is handed the one order.
  for (const part of [...order.criteria, order.criteria, order]) Object.freeze(part);
  return { clause, order };
});

/** The order for what would follow `order by`, such as `price desc nulls last, name`. The text is untrusted by default. */
export function parseOrder(text: string, options: OrderOptions = {}): Order {
  const { text: query, meaning } = orders.get(text, new Call(text, undefined, options));
  const { clause, order } = meaning;
  const { paths } = options;
  if (paths === undefined) return order;
  if (!Array.isArray(paths)) throw new TypeError(`paths must be an array, but got ${describeValue(paths)}.`);
  const allowed = paths.map(toExtractor);
  const refused = order.criteria.findIndex(({ extractor }) => !allowed.some((path) => path.equals(extractor)));
  if (refused < 0) return order;
  const problem = `Cannot sort by ${describeValue(String(order.criteria[refused].extractor))}`;
  throw query.fault(
    `${problem}: the choices are ${allowed.join(', ') || 'none'}`,
    clause.children[refused].children[0],
  );
}
