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

type Selection = Partial<
  Pick<Options, 'suites' | 'workloads' | 'contestants' | 'scales' | 'own' | 'duel' | 'full' | 'check'>
>;

const within = <T>(chosen: T[] | undefined, item: T) => chosen?.includes(item) ?? true;

const isOwn = (suite: Suite, contestant: string) => (suite.own ?? [SUBJECT]).includes(contestant);

/** A rival with no saved result might be the best, so it runs too. */
function isInDuel(suite: Suite, workload: Workload, slot: Slot, saved: Results): boolean {
  if (isOwn(suite, slot.contestant) || !saved.get(slot)) return true;
  return goalsOf(suite, workload).some(
    ({ against }) => bestRival(saved, slot.workload, slot.scale, against)?.contestant === slot.contestant,
  );
}

/** The jobs that `selection` asks for. */
export function plan(selection: Selection, saved: Results): Plan {
  const jobs: Job[] = [];
  const skipped: Job[] = [];
  for (const suite of suites.filter(({ name }) => within(selection.suites, name))) {
    const scales = selection.check
      ? [suite.checkScale ?? 1]
      : suite.scales.filter((scale) => within(selection.scales, scale));
    const contestants = Object.keys(suite.contestants)
      .filter((name) => within(selection.contestants, name))
      .filter((name) => !selection.own || isOwn(suite, name));
    for (const scale of scales) {
      for (const contestant of contestants) {
        const workloads = suite.workloads
          .filter((workload) => within(selection.workloads, workload.name))
          .filter((workload) => entrants(suite, workload).includes(contestant))
          .filter(
            (workload) =>
              !selection.duel || isInDuel(suite, workload, { workload: workload.name, contestant, scale }, saved),
          )
          .map((workload) => workload.name);
        const tooSlow = scale > 1 && !selection.contestants && !selection.full && suite.slow?.includes(contestant);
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
