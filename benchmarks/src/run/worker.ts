// The process of one contestant: it runs the job in its argument and sends each result to its parent.
import { join } from 'node:path';
import { collectGarbage } from '../measure/memory.js';
import { profiled } from '../measure/profile.js';
import { Timer } from '../measure/timer.js';
import { RESULTS_FOLDER } from '../results-folder.js';
import { suites } from '../suites/index.js';
import type { Assignment } from './launch.js';
import type { Result } from './results.js';

const { contestant, scale, seconds, profile, ...job } = JSON.parse(process.argv[2]) as Assignment;
const suite = suites.find(({ name }) => name === job.suite)!;
const fixture = await suite.contestants[contestant](scale);
collectGarbage();

for (const workload of suite.workloads.filter(({ name }) => job.workloads.includes(name))) {
  const measure = () => workload.measure(fixture, new Timer(seconds * (suite.timeShare ?? 1)));
  const profilePath = join(RESULTS_FOLDER, `${workload.name}-${contestant}-${scale}x.cpuprofile`);
  try {
    const measurement = await (profile ? profiled(profilePath, measure) : measure());
    const result: Result = { workload: workload.name, contestant, scale, ...measurement };
    await new Promise((sent) => process.send!(result, sent));
  } catch (error) {
    // Its result stays missing, which fails the run, but the other workloads are still worth having.
    console.error(`  ${workload.name} failed:`, error);
  }
}
// Some peers keep timers running.
process.exit();
