import { publish } from './report/publish.js';
import { SECTIONS } from './report/sections.js';
import { baselineTable, printSection, printTable } from './report/tables.js';
import { findFaults } from './run/faults.js';
import { helpText, parseOptions, type Options } from './run/options.js';
import { plan, slotsOf, type Plan } from './run/plan.js';
import { Results } from './run/results.js';
import { runRounds } from './run/rounds.js';
import type { Section } from './suites/suite.js';

function report({ jobs, skipped }: Plan, options: Options, results: Results): void {
  const scope = (workload: string, scale: number) =>
    jobs.some((job) => job.scale === scale && job.workloads.includes(workload));
  for (const [section, { heading }] of Object.entries(SECTIONS)) {
    const tables = printSection(section as Section, results, scope);
    if (tables) console.log(`\n## ${heading}\n\n${tables}`);
  }
  console.log();
  if (skipped.length > 0) console.log(`Skipped ${skipped.length} slow runs at 10×. --full runs them.`);
  if (options.contestants || options.duel || options.own) {
    console.log('Contestants that did not run show their saved figures.');
  }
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
  const results = options.check ? new Results() : Results.load();
  const baseline = new Results();
  const chosen = plan(options, results);
  if (chosen.jobs.length === 0) throw new Error('These options leave nothing to run. See --help.');

  if (options.run) await runRounds(chosen.jobs, options, results, baseline);
  if (options.baseline) console.log(`\n${printTable(baselineTable(baseline, results))}`);
  else if (!options.check) report(chosen, options, results);
  refuse(findFaults(chosen.jobs, results), 'The benchmark FAILED.');
  if (options.check) console.log('All answers agree.');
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
