import { quantity } from '../report/wording.js';
import { suites } from '../suites/index.js';
import { launch } from './launch.js';
import { ensureNativeSqlite } from './native-sqlite.js';
import type { Options } from './options.js';
import { slotsOf, type Job } from './plan.js';
import { keyOf, medianOf, type Result, type Results } from './results.js';

function printProgress({ workload, value, way, rows }: Result, check: boolean): void {
  const { unit } = suites.flatMap((suite) => suite.workloads).find(({ name }) => name === workload)!;
  const figure = check ? `${Math.round(rows ?? 0) || '-'} rows` : quantity(value, unit);
  console.log(`  ${workload.padEnd(36)}${figure.padStart(12)}${way && !check ? `  (${way})` : ''}`);
}

/** Gives a function that runs a job on `build`, and keeps the median of each measurement so far in `results`. */
function recorder(build: string | undefined, results: Results, { seconds, profile, check }: Options) {
  const measured = new Map<string, Result[]>();
  return async (job: Job): Promise<void> => {
    for (const slot of slotsOf(job)) results.delete(slot);
    await launch({ ...job, seconds, profile, build }, (result) => {
      const all = [...(measured.get(keyOf(result)) ?? []), result];
      measured.set(keyOf(result), all);
      results.set(medianOf(all));
      printProgress(result, check);
    });
  };
}

/** One job at a time, so that none disturbs another. A job that fails leaves its results missing. */
export async function runRounds(round: Job[], options: Options, results: Results, baseline: Results): Promise<void> {
  if (round.some((job) => job.contestant.startsWith('sqlite'))) ensureNativeSqlite();
  const start = performance.now();
  const jobs = Array.from({ length: options.rounds }, () => round).flat();
  const run = recorder(options.build, results, options);
  const runBaseline = recorder(options.baseline, baseline, { ...options, profile: false });
  for (const [index, job] of jobs.entries()) {
    const elapsed = Math.round((performance.now() - start) / 1000);
    console.log(`[${index + 1}/${jobs.length}, ${elapsed} s] ${job.suite}: ${job.contestant} at ${job.scale}×`);
    await run(job);
    if (!options.profile && !options.check) results.save();
    if (options.baseline === undefined) continue;
    console.log('  The baseline:');
    await runBaseline(job);
  }
}
