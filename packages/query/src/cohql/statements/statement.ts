import type { Cache } from '@trl/cache';
import type { Order } from '@trl/extractors';
import { Filters } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { Call } from '../meaning/call.js';
import type { FilterMaker } from '../meaning/comparisons.js';
import { conditionOf } from '../meaning/conditions.js';
import type { EntryScope } from '../meaning/scope.js';

/** A parsed statement, and what its paths read. */
export interface Statement {
  readonly term: Term;
  readonly scope: EntryScope;
}

/** Runs a prepared statement. It serves every call of its text, so it keeps nothing of a cache or a call. */
export type Action<Result> = (cache: Cache, call: Call) => Result;

/** A prepared statement that finds entries. Its filter and order are all that `explain` and `trace` look at. */
export interface Search {
  readonly filterFor: FilterMaker;
  readonly order?: Order;
  readonly run: Action<unknown[] | number>;
}

/** What makes the filter of the statement's where clause. */
export function whereOf({ term, scope }: Statement): FilterMaker {
  const condition = term.findAttribute('where');
  return condition ? conditionOf(condition, scope) : () => Filters.always();
}
