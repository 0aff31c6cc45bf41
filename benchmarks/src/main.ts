import { publish } from './report/publish.js';
import { printTable, tables } from './report/tables.js';
import { quantity } from './report/wording.js';
import { findFaults } from './run/faults.js';
import { launch } from './run/launch.js';
import { ensureNativeSqlite } from './run/native-sqlite.js';
import { helpText, parseOptions, type Options } from './run/options.js';
import { plan, slotsOf, type Job, type Plan } from './run/plan.js';
import { keyOf, medianOf, Results, type Result } from './run/results.js';
import { suites } from './suites/index.js';

function printProgress({ workload, value, way }: Result): void {
  const { unit } = suites.flatMap((suite) => suite.workloads).find(({ name }) => name === workload)!;
  console.log(`  ${workload.padEnd(26)}${quantity(value, unit).padStart(9)}${way ? `  (${way})` : ''}`);
}

/** One job at a time, so that none disturbs another. A job that fails leaves its results missing. */
async function run(round: Job[], { seconds, rounds, profile }: Options, results: Results): Promise<void> {
  if (round.some((job) => job.contestant.startsWith('sqlite'))) ensureNativeSqlite();
  const start = performance.now();
  const jobs = Array.from({ length: rounds }, () => round).flat();
  const measured = new Map<string, Result[]>();
  for (const [index, job] of jobs.entries()) {
    const elapsed = Math.round((performance.now() - start) / 1000);
    console.log(`[${index + 1}/${jobs.length}, ${elapsed} s] ${job.suite}: ${job.contestant} at ${job.scale}×`);
    for (const slot of slotsOf(job)) results.delete(slot);
    await launch({ ...job, seconds, profile }, (result) => {
      const all = [...(measured.get(keyOf(result)) ?? []), result];
      measured.set(keyOf(result), all);
      results.set(medianOf(all));
      printProgress(result);
    });
    if (!profile) results.save();
  }
}

function report({ jobs, skipped }: Plan, options: Options, results: Results): void {
  const scope = (workload: string, scale: number) =>
    jobs.some((job) => job.scale === scale && job.workloads.includes(workload));
  for (const table of tables(results, scope)) console.log(`\n${table.heading}\n\n${printTable(table)}`);
  console.log();
  for (const { contestant, suite, scale } of skipped) {
    console.log(`Skipped as too slow: ${contestant} in ${suite} at ${scale}×. Name it with --contestant to run it.`);
  }
  if (options.contestants || options.duel) console.log('Contestants that did not run show their saved figures.');
  const unmeasured = plan({}, results)
    .jobs.flatMap(slotsOf)
    .filter((slot) => scope(slot.workload, slot.scale) && !results.get(slot))
    .map((slot) => slot.contestant);
  if (unmeasured.length > 0) console.log(`Some rows lack a figure for: ${[...new Set(unmeasured)].join(', ')}.`);
}

function refuse(faults: string[], consequence: string): void {
  if (faults.length > 0) throw new Error([...faults, consequence].join('\n'));
}

async function main(options: Options): Promise<void> {
  if (options.help) return console.log(helpText());
  if (options.profile && options.publish)
    throw new Error('Profiling distorts the figures, so they cannot be published.');
  const results = Results.load();
  const chosen = plan(options, results);
  if (chosen.jobs.length === 0) throw new Error('These options leave nothing to run. See --help.');

  if (options.run) await run(chosen.jobs, options, results);
  report(chosen, options, results);
  refuse(findFaults(chosen.jobs, results), 'The benchmark FAILED.');
  if (!options.publish) return;
  refuse(findFaults(plan({}, results).jobs, results), 'Nothing was published.');
  await publish(results);
}

try {
  await main(parseOptions(process.argv.slice(2)));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
