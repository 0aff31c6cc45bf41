import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Job } from './plan.js';
import type { Result } from './results.js';

/** What a worker is told. */
export interface Assignment extends Job {
  seconds: number;
  profile: boolean;
  /** The folder of the build to measure, if not dist. */
  build?: string;
}

/** Runs one job in a process of its own, which prints its own errors. */
export async function launch(assignment: Assignment, onResult: (result: Result) => void): Promise<void> {
  const worker = fork(new URL('worker.js', import.meta.url), [JSON.stringify(assignment)], {
    execArgv: ['--expose-gc', '--max-old-space-size=4096', ...process.execArgv],
    // Some peers check more in development.
    env: { ...process.env, NODE_ENV: 'production', TRL_BUILD: assignment.build },
  });
  worker.on('message', (result) => onResult(result as Result));
  await once(worker, 'close');
}
