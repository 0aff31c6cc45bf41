import { printable } from '@trl/extractors';

const MAX_DESCRIPTION = 100;

/** One step of a query's plan. */
export interface PlanStep {
  /**
   * `index`: an index answers a condition. `keys`: keys are looked up. `custom`: a user's filter applies its own index.
   * `all`, `any`, `xor`, `not`: the steps below are combined. `scan`: entries are checked one by one. `walk`: an ordered
   * index gives the order. `sort`: the entries are sorted. `query`: the whole.
   */
  readonly operation: 'query' | 'index' | 'keys' | 'custom' | 'all' | 'any' | 'xor' | 'not' | 'scan' | 'walk' | 'sort';
  /** The condition or the order, cut short if it is long. */
  readonly description: string;
  /** The index that the step uses. */
  readonly index: string | null;
  /** Roughly how many keys the step would leave by itself; null if no index can tell. */
  readonly estimate: number | null;
  /** In a trace, how many keys came in. */
  readonly keysBefore?: number;
  /** In a trace, how many keys were left. */
  readonly keysAfter?: number;
  /** In a trace, how long the step took. */
  readonly millis?: number;
  readonly steps: readonly PlanStep[];
}

/** What `explain` and `trace` give: a tree of steps whose `toString()` is a table. */
export interface QueryPlan extends PlanStep {
  toString(): string;
}

/** @internal A step with nothing below it yet. */
export function planStep(
  operation: PlanStep['operation'],
  description: string,
  index: string | null = null,
  estimate: number | null = null,
): PlanStep {
  const short = description.length > MAX_DESCRIPTION ? `${description.slice(0, MAX_DESCRIPTION - 1)}…` : description;
  const known = estimate !== null && estimate >= 0 ? Math.round(estimate) : null;
  return { operation, description: printable(short), index, estimate: known, steps: [] };
}

/** @internal Makes `root` print as a table. */
export function toPlan(root: PlanStep): QueryPlan {
  return Object.defineProperty({ ...root }, 'toString', { value: () => tabulate(root) });
}

/** @internal Builds the tree of steps while a query runs. */
export class Tracer {
  /** The steps so far at the current level. */
  steps: PlanStep[] = [];

  /** Runs `work` as `step`. `keysAfter` is asked once it is done. */
  record<T>(step: PlanStep, keysBefore: number, work: () => T, keysAfter: (result: T) => number): T {
    const siblings = this.steps;
    const steps: PlanStep[] = (this.steps = []);
    const start = performance.now();
    const result = work();
    const millis = performance.now() - start;
    siblings.push({ ...step, keysBefore, keysAfter: keysAfter(result), millis, steps });
    this.steps = siblings;
    return result;
  }
}

function tabulate(root: PlanStep): string {
  const isTrace = root.millis !== undefined;
  const rows = [['Step', 'On', 'Index', 'Estimate', ...(isTrace ? ['Before', 'After', 'ms'] : [])]];
  const addRows = (step: PlanStep, indent: string): void => {
    const measured = isTrace ? [step.keysBefore, step.keysAfter, step.millis?.toFixed(3)] : [];
    const cells = [indent + step.operation, step.description, step.index, step.estimate, ...measured];
    rows.push(cells.map((cell) => String(cell ?? '')));
    for (const child of step.steps) addRows(child, `${indent}  `);
  };
  addRows(root, '');
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column < 3 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
