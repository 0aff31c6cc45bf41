import { slotsOf, type Job } from './plan.js';
import type { Results } from './results.js';

/** What makes the results of `jobs` unfit to report: measurements that are missing, and answers that differ. */
export function findFaults(jobs: readonly Job[], results: Results): string[] {
  const faults = new Set<string>();
  for (const job of jobs) {
    const missing = slotsOf(job).filter((slot) => !results.get(slot));
    if (missing.length > 0) {
      faults.add(
        `NO RESULT from ${job.contestant} at ${job.scale}×: ${missing.map((slot) => slot.workload).join(', ')}`,
      );
    }
    for (const workload of job.workloads) {
      const answered = results.on(workload, job.scale).filter((result) => result.digest !== undefined);
      if (new Set(answered.map((result) => result.digest)).size <= 1) continue;
      const answers = answered.map(({ contestant, digest, rows }) => `  ${contestant}: ${digest}, ${rows ?? '?'} rows`);
      faults.add([`DIFFERENT ROWS in ${workload} at ${job.scale}×:`, ...answers].join('\n'));
    }
  }
  return [...faults];
}
