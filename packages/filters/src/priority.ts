/** Where an asynchronous query joins the queue: at its end, at its head, or not at all. */
export type SchedulingPriority = 'standard' | 'first' | 'immediate';

/** The options of a `PriorityFilter`. */
export interface PriorityOptions {
  /** How long the query may run. */
  readonly executionTimeoutMillis?: number;
  /** How long the query may wait and run. */
  readonly requestTimeoutMillis?: number;
  /** Defaults to `'standard'`. */
  readonly schedulingPriority?: SchedulingPriority;
}

/** @internal What all the `PriorityFilter`s within a filter come to. */
export interface Priority extends PriorityOptions {
  /** The shorter timeout, which is all that matters to a query that does not wait. */
  readonly timeoutMillis: number | undefined;
}

/** @internal The shorter of each timeout, and the scheduling of `outer` unless that is the standard one. */
export function combinePriorities(
  outer: PriorityOptions | undefined,
  inner: Priority | undefined,
): Priority | undefined {
  if (!outer) return inner;
  const executionTimeoutMillis = shorter(outer.executionTimeoutMillis, inner?.executionTimeoutMillis);
  const requestTimeoutMillis = shorter(outer.requestTimeoutMillis, inner?.requestTimeoutMillis);
  const isRaised = outer.schedulingPriority !== undefined && outer.schedulingPriority !== 'standard';
  return {
    executionTimeoutMillis,
    requestTimeoutMillis,
    timeoutMillis: shorter(executionTimeoutMillis, requestTimeoutMillis),
    schedulingPriority: isRaised ? outer.schedulingPriority : inner?.schedulingPriority,
  };
}

function shorter(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined ? b : b === undefined ? a : Math.min(a, b);
}
