export type { FilterLike, FilterOf, IndexAwareFilter, NeedsOf } from './filter.js';
export {
  AllFilter,
  AndFilter,
  AnyFilter,
  ArrayFilter,
  InFilter,
  LimitFilter,
  OrFilter,
  XorFilter,
  type BaseFilter,
  type Filter,
} from './filters/base-filter.js';
export { EqualsFilter, IsNotNullFilter, IsNullFilter, NotEqualsFilter } from './filters/equality-filters.js';
export { AlwaysFilter, NeverFilter } from './filters/constant-filters.js';
export { ContainsAllFilter, ContainsAnyFilter, ContainsFilter } from './filters/contains-filters.js';
export { EveryFilter, SomeFilter } from './filters/element-filters.js';
export { Filters } from './filters/filters.js';
export { NotFilter } from './filters/not-filter.js';
export { PredicateFilter } from './filters/predicate-filter.js';
export { PriorityFilter } from './filters/priority-filter.js';
export {
  BetweenFilter,
  GreaterEqualsFilter,
  GreaterFilter,
  LessEqualsFilter,
  LessFilter,
} from './filters/range-filters.js';
export { LikeFilter, RegexFilter, SearchFilter, StartsWithFilter } from './filters/text-filters.js';
export type { LikePlan } from './matchers/like-pattern.js';
export type { Anchor } from './paging.js';
export { QueryTimeoutError } from './planning/deadline.js';
export type { PlanStep, QueryPlan } from './planning/plan.js';
export type { PriorityOptions, SchedulingPriority } from './priority.js';

/** @internal */
export { limitOf, priorityOf } from './filters/node-filter.js';
/** @internal */
export { checkPageSize } from './paging.js';
/** @internal */
export type { PageRead, PageStart } from './paging.js';
/** @internal */
export { Alarm, Deadline } from './planning/deadline.js';
/** @internal */
export { Tracer, planStep, toPlan } from './planning/plan.js';
/** @internal */
export { FilterRun } from './filter-run.js';
/** @internal */
export { impliedEqualities, type Equality } from './implied-equalities.js';
/** @internal */
export { demandsOf, type Demand, type Demanding } from './planning/demands.js';
