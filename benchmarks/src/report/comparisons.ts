import type { Result, Results } from '../run/results.js';
import { entrants, SUBJECT, type Goal, type Suite, type Target, type Workload } from '../suites/suite.js';
import { nameOf } from './wording.js';

/** One row of the report: trl-cache beside the best of a goal's rivals. */
export interface Comparison {
  workload: string;
  title: string;
  unit: Workload['unit'];
  own?: Result;
  rival?: Result;
  /** The rival's figure over ours: above 1, trl-cache is ahead. */
  advantage?: number;
  target?: Target;
  met?: boolean;
}

/** A workload's goals, with the defaults filled in. */
export function goalsOf(suite: Suite, workload: Workload): (Goal & { against: readonly string[] })[] {
  const rivals = entrants(suite, workload).filter((name) => name !== SUBJECT);
  return (workload.goals ?? [{}]).map((goal) => ({ against: rivals, ...goal }));
}

/** The best result among `rivals`. */
export function bestRival(
  results: Results,
  workload: string,
  scale: number,
  rivals: readonly string[],
): Result | undefined {
  return results
    .on(workload, scale)
    .filter((result) => rivals.includes(result.contestant))
    .sort((a, b) => a.value - b.value)[0];
}

/** The least advantage over `rival` that meets `target`. */
export function advantageNeeded(target: Target, rival: Result): number {
  if ('speedUp' in target) return target.speedUp;
  return 'within' in target ? 1 / target.within : rival.value / target.limit;
}

function isMet(target: Target, own: Result, rival: Result | undefined): boolean | undefined {
  if ('limit' in target) return own.value <= target.limit;
  return rival && rival.value / own.value >= advantageNeeded(target, rival);
}

/** A comparison for each of a workload's goals. */
export function compare(suite: Suite, workload: Workload, scale: number, results: Results): Comparison[] {
  return goalsOf(suite, workload).map((goal) => {
    const own = results.get({ workload: workload.name, contestant: goal.subject ?? SUBJECT, scale });
    const rival = bestRival(results, workload.name, scale, goal.against);
    const target = scale === 1 ? goal.target : goal.targetAtTenTimes;
    const note = goal.subject ? `with ${nameOf(goal.subject)}` : goal.note;
    return {
      workload: workload.name,
      title: note ? `${workload.title}, ${note}` : workload.title,
      unit: workload.unit,
      own,
      rival,
      advantage: own && rival && rival.value / own.value,
      target,
      met: target && own && isMet(target, own, rival),
    };
  });
}

/** How many times the figure for each row, or for each call if it has no rows, grew from `small` to `large`. */
export function growth(small: Result, large: Result): number {
  return large.value / (large.rows ?? 1) / (small.value / (small.rows ?? 1));
}
