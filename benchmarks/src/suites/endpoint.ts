import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Timer } from '../measure/timer.js';
import type { Suite, Workload } from './suite.js';

/** What endpoint/measure.ts prints. */
export interface EndpointFigures {
  mixed: { microsForEach: number; p99Micros: number };
  searches: { microsForEach: number };
  serviceBytes: number;
  /** With the processes of Postgres. */
  allBytes: number;
  digest: string;
}

type Fixture = (timer: Timer) => EndpointFigures;

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Runs when first asked, so that all the figures describe one run. The example runs from its source, with tsx. */
function loadedOnce(contestant: string): Fixture {
  let figures: EndpointFigures | undefined;
  return ({ seconds }) => {
    if (figures) return figures;
    const args = ['--import', 'tsx', 'benchmarks/src/endpoint/measure.ts', contestant, String(seconds || 0.5)];
    const env = { ...process.env, TSX_TSCONFIG_PATH: 'docs/examples/tsconfig.json' };
    const printed = execFileSync(process.execPath, args, { cwd: ROOT, env, encoding: 'utf8' });
    return (figures = JSON.parse(printed) as EndpointFigures);
  };
}

function figure(read: (figures: EndpointFigures) => number): Workload<Fixture>['measure'] {
  return (run, timer) => ({ value: read(run(timer)), digest: run(timer).digest });
}

export const endpoint: Suite<Fixture> = {
  name: 'endpoint',
  section: 'endpoint',
  scales: [1],
  timeShare: 30,
  contestants: { 'trl-cache': () => loadedOnce('trl-cache'), postgres: () => loadedOnce('postgres') },
  workloads: [
    {
      name: 'endpoint-rate',
      title: 'Requests a second',
      unit: 'rate',
      goals: [{ target: { speedUp: 20 } }],
      measure: figure(({ mixed }) => mixed.microsForEach),
    },
    {
      name: 'endpoint-p99',
      title: 'Time to answer, 99th percentile',
      measure: figure(({ mixed }) => mixed.p99Micros),
    },
    {
      name: 'endpoint-searches',
      title: 'Requests a second, searches alone',
      unit: 'rate',
      measure: figure(({ searches }) => searches.microsForEach),
    },
    {
      name: 'endpoint-memory',
      title: "Memory of the service's process",
      unit: 'bytes',
      measure: figure(({ serviceBytes }) => serviceBytes),
    },
    {
      name: 'endpoint-all-memory',
      title: 'Memory of the service and its Postgres',
      unit: 'bytes',
      measure: figure(({ allBytes }) => allBytes),
    },
  ],
};
