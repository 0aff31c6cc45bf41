import { bestRival, goalsOf } from '../report/comparisons.js';
import { suites } from '../suites/index.js';
import { entrants, SUBJECT, type Suite, type Workload } from '../suites/suite.js';
import type { Options } from './options.js';
import type { Results, Slot } from './results.js';

/** The work of one process. */
export interface Job {
  suite: string;
  contestant: string;
  scale: number;
  workloads: string[];
}

/** What to run, and what is left out for being too slow. */
export interface Plan {
  jobs: Job[];
  skipped: Job[];
}

type Selection = Partial<Pick<Options, 'suites' | 'workloads' | 'contestants' | 'scales' | 'duel'>>;

const within = <T>(chosen: T[] | undefined, item: T) => chosen?.includes(item) ?? true;

/** A goal with no saved result yet has no best rival, so all of its rivals run. */
function duels(suite: Suite, workload: Workload, scale: number, saved: Results): string[] {
  const rivals = goalsOf(suite, workload).flatMap(
    ({ against }) => bestRival(saved, workload.name, scale, against)?.contestant ?? against,
  );
  return [SUBJECT, ...rivals];
}

/** The jobs that `selection` asks for. */
export function plan(selection: Selection, saved: Results): Plan {
  const jobs: Job[] = [];
  const skipped: Job[] = [];
  for (const suite of suites.filter(({ name }) => within(selection.suites, name))) {
    for (const scale of suite.scales.filter((scale) => within(selection.scales, scale))) {
      for (const contestant of Object.keys(suite.contestants).filter((name) => within(selection.contestants, name))) {
        const workloads = suite.workloads
          .filter((workload) => within(selection.workloads, workload.name))
          .filter((workload) => entrants(suite, workload).includes(contestant))
          .filter((workload) => !selection.duel || duels(suite, workload, scale, saved).includes(contestant))
          .map((workload) => workload.name);
        const tooSlow = scale > 1 && !selection.contestants && suite.slow?.includes(contestant);
        if (workloads.length > 0) (tooSlow ? skipped : jobs).push({ suite: suite.name, contestant, scale, workloads });
      }
    }
  }
  return { jobs, skipped };
}

/** The measurements that a job makes. */
export function slotsOf({ workloads, contestant, scale }: Job): Slot[] {
  return workloads.map((workload) => ({ workload, contestant, scale }));
}
