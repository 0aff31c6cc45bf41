import type { Cache } from '@trl/cache';
import type { Order } from '@trl/extractors';
import { Filters, type BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import { filterOf } from '../meaning/conditions.js';
import type { EntryScope } from '../meaning/scope.js';
import type { TimeLimit } from './time-limit.js';

/** A parsed statement, and what it runs on. */
export interface Statement {
  readonly term: Term;
  readonly cache: Cache;
  readonly scope: EntryScope;
  readonly time: TimeLimit;
}

/** A checked statement that finds entries. Its filter and order are all that `explain` and `trace` look at. */
export interface Search {
  readonly filter: BaseFilter;
  readonly order?: Order;
  run(): unknown[] | number;
}

/** The filter of the statement's where clause. */
export function whereOf({ term, scope }: Statement): BaseFilter {
  const condition = term.findAttribute('where');
  return condition ? filterOf(condition, scope) : Filters.always();
}
