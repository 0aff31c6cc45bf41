import { checkCondition, toOrder, type Order, type OrderLike } from '@trl/extractors';
import type { BaseFilter, FilterOf } from '@trl/filters';
import {
  LimitError,
  SerializationError,
  deserialize,
  serialize,
  type Limits,
  type NameAndTypeMappings,
} from '@trl/terms';
import { Budget } from '../budget.js';
import type { TrustOptions } from '../trust.js';
import { readingMappings, writingMappings } from './mappings.js';
import { readOrder } from './order-forms.js';

/** How a filter or an order is written. */
export interface EncodeOptions {
  /** Your own filter classes, the classes of operands, and functions by name. */
  readonly mappings?: NameAndTypeMappings;
  readonly limits?: Limits;
}

/** How a filter or an order is read. The same object can be passed for writing. */
export interface DecodeOptions extends EncodeOptions, TrustOptions {}

/** A filter as a TRL document. One that holds a function, or an instance whose class is not mapped, is refused. */
export function encodeFilter(filter: FilterOf<never, unknown>, options: EncodeOptions = {}): string {
  checkCondition(filter);
  return encode(filter, options);
}

/** The filter in a TRL document, which is untrusted by default. Give `F` if it is of a class that you have mapped. */
export function decodeFilter<F extends FilterOf<never, unknown> = BaseFilter>(
  text: string,
  options: DecodeOptions = {},
): NoInfer<F> {
  return decode(text, options, (root) => (checkCondition(root), root)) as F;
}

/** An order, or a path or extractor to ascend by, as a TRL document. */
export function encodeOrder(order: OrderLike<never> | Order<never, unknown>, options: EncodeOptions = {}): string {
  return encode(toOrder(order), options);
}

/** The order in a TRL document, which is untrusted by default. */
export function decodeOrder(text: string, options: DecodeOptions = {}): Order {
  return decode(text, options, readOrder);
}

function encode(root: object, { mappings, limits }: EncodeOptions): string {
  return serialize(root, { mappings: writingMappings(mappings), limits, strict: true });
}

function decode<T>(text: string, options: DecodeOptions, readRoot: (root: unknown, budget: Budget) => T): T {
  const budget = new Budget(text, options);
  const mappings = readingMappings(options.mappings, budget);
  let root: unknown;
  try {
    root = deserialize(text, { mappings, limits: budget.limits });
  } catch (error) {
    // The serializer wraps whatever a mapping throws.
    throw error instanceof SerializationError && error.cause instanceof LimitError ? error.cause : error;
  }
  try {
    // The caller's own classes are constructed unseen, and may stand at the top.
    budget.inspect([root]);
    return readRoot(root, budget);
  } catch (cause) {
    if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
    throw new SerializationError(cause.message.replace(/\.$/, ''), 'root', { cause });
  }
}
