import type { Condition } from '@trl/extractors';
import {
  AllFilter,
  AlwaysFilter,
  AndFilter,
  AnyFilter,
  NeverFilter,
  NotFilter,
  OrFilter,
  XorFilter,
  type ArrayFilter,
} from '@trl/filters';
import type { MappableClass } from '@trl/terms';
import { form, readParts, writeParts, type Form } from './form.js';

/** As the last argument of `all`, `any` or `xor`, this keeps the parts in their written order. */
export const HONOR_ORDER = Symbol('honorOrder');

export const LOGIC_FORMS: readonly Form[] = [
  listForm('all', AllFilter, (parts) => new AllFilter(parts)),
  listForm('any', AnyFilter, (parts) => new AnyFilter(parts)),
  listForm('and', AndFilter, (parts) =>
    parts.length === 2 ? new AndFilter(parts[0], parts[1]) : new AllFilter(parts),
  ),
  listForm('or', OrFilter, (parts) => (parts.length === 2 ? new OrFilter(parts[0], parts[1]) : new AnyFilter(parts))),
  listForm('xor', XorFilter, readXor),
  form(
    'not',
    NotFilter,
    [1, 1],
    ([filter]) => new NotFilter(filter as Condition),
    ({ filter }) => [filter],
  ),
  constantForm('always', AlwaysFilter),
  constantForm('never', NeverFilter),
];

/** A chain of one operator is written as one term, however long it is. */
function listForm(
  name: string,
  type: MappableClass<ArrayFilter<never, unknown>>,
  combine: (parts: Condition[], honorsOrder: boolean) => ArrayFilter,
): Form {
  const read = (args: unknown[]): ArrayFilter => {
    const honorsOrder = args.at(-1) === HONOR_ORDER;
    const filter = combine(readParts(honorsOrder ? args.slice(0, -1) : args) as Condition[], honorsOrder);
    return honorsOrder ? filter.honorOrder() : filter;
  };
  return form(name, type, [0, Infinity], read, (filter) => [
    ...writeParts(filter.flattened()),
    ...(filter.honorsOrder ? [HONOR_ORDER] : []),
  ]);
}

function readXor([first, second, ...rest]: Condition[], honorsOrder: boolean): ArrayFilter {
  const extend = (chain: ArrayFilter, part: Condition): ArrayFilter =>
    new XorFilter(honorsOrder ? chain.honorOrder() : chain, part);
  return rest.reduce(extend, new XorFilter(first, second));
}

function constantForm(name: string, type: new () => object): Form {
  return form(
    name,
    type as unknown as MappableClass<object>,
    [0, 0],
    () => new type(),
    () => [],
  );
}
