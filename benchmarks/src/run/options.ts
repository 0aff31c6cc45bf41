import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { suites } from '../suites/index.js';
import { entrants } from '../suites/suite.js';

const USAGE = `Usage: pnpm bench [options]                     builds first
       node benchmarks/dist/main.js [options]   uses the last build

  -s, --suite a,b        run only these suites
  -w, --workload a,b     run only these workloads; a name may end in *
  -c, --contestant a,b   run only these contestants
  -x, --scale 1|10       run only at this scale
  -o, --own              run only trl-cache; the peers show their saved figures
  -d, --duel             run only trl-cache and, for each row, the best rival in the saved results
      --seconds n        time each workload for this long, after a warm-up (default 0.3)
      --rounds n         run everything this many times over, and keep each median (default 1)
      --full             at ten times the data, also run what decides no target
      --check            only compare the answers; nothing is timed or saved
      --cpu-prof         profile trl-cache on each workload; the figures are not saved
      --build folder     measure this build of trl-cache, in place of dist
      --baseline folder  run trl-cache alone, in turn with this other build of it, and compare the two
      --no-run           report the saved results
      --publish          write the saved results to benchmarks/REPORT.md, docs/performance.md and its chart
  -h, --help

Results are merged into benchmarks/results/latest.json. Options given to node reach every contestant.`;

/** What the command line asks for. A missing list means all. */
export interface Options {
  suites?: string[];
  workloads?: string[];
  contestants?: string[];
  scales?: number[];
  own: boolean;
  duel: boolean;
  full: boolean;
  check: boolean;
  build?: string;
  baseline?: string;
  seconds: number;
  rounds: number;
  profile: boolean;
  run: boolean;
  publish: boolean;
  help: boolean;
}

function chosen(what: string, given: string[] | undefined, known: string[]): string[] | undefined {
  const matching = (name: string) => known.filter((other) => name.endsWith('*') && other.startsWith(name.slice(0, -1)));
  const names = given
    ?.flatMap((list) => list.split(','))
    .flatMap((name) => (matching(name).length > 0 ? matching(name) : name));
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  throw new Error(`There is no ${what} "${unknown}". --help lists them.`);
}

/** Reads the command line, refusing names that do not exist. */
export function parseOptions(args: string[]): Options {
  const { values } = parseArgs({
    args: args.filter((arg) => arg !== '--'),
    options: {
      suite: { type: 'string', short: 's', multiple: true },
      workload: { type: 'string', short: 'w', multiple: true },
      contestant: { type: 'string', short: 'c', multiple: true },
      scale: { type: 'string', short: 'x', multiple: true },
      own: { type: 'boolean', short: 'o', default: false },
      full: { type: 'boolean', default: false },
      check: { type: 'boolean', default: false },
      build: { type: 'string' },
      baseline: { type: 'string' },
      duel: { type: 'boolean', short: 'd', default: false },
      seconds: { type: 'string', default: '0.3' },
      rounds: { type: 'string', default: '1' },
      'cpu-prof': { type: 'boolean', default: false },
      'no-run': { type: 'boolean', default: false },
      publish: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
    },
  });
  const seconds = Number(values.seconds);
  if (!(seconds > 0 && seconds < Infinity))
    throw new Error(`--seconds takes a positive number, not "${values.seconds}".`);
  const rounds = Number(values.rounds);
  if (!(Number.isInteger(rounds) && rounds > 0))
    throw new Error(`--rounds takes a positive integer, not "${values.rounds}".`);
  if (values.publish && (values['cpu-prof'] || values.check || values.baseline))
    throw new Error('--publish takes plain figures, so it goes with none of --cpu-prof, --check and --baseline.');
  const suiteNames = suites.map((suite) => suite.name);
  const workloadNames = suites.flatMap((suite) => suite.workloads.map((workload) => workload.name));
  const contestantNames = suites.flatMap((suite) => Object.keys(suite.contestants));
  return {
    suites: chosen('suite', values.suite, suiteNames),
    workloads: chosen('workload', values.workload, workloadNames),
    contestants: chosen('contestant', values.contestant, contestantNames),
    scales: chosen('scale', values.scale, ['1', '10'])?.map(Number),
    own: values.own || (!values.contestant && (values['cpu-prof'] || values.baseline !== undefined)),
    duel: values.duel,
    full: values.full,
    check: values.check,
    build: values.build && resolve(values.build),
    baseline: values.baseline && resolve(values.baseline),
    seconds: values.check ? 0 : seconds,
    rounds,
    profile: values['cpu-prof'],
    run: !values['no-run'],
    publish: values.publish,
    help: values.help,
  };
}

/** The usage, and every suite with its contestants and workloads. */
export function helpText(): string {
  const listing = suites.map((suite) => {
    const names = new Set(suite.workloads.flatMap((workload) => entrants(suite, workload)));
    const lines = suite.workloads.map(({ name, title }) => `  ${name.padEnd(36)}${title}`);
    return [`${suite.name} (scale ${suite.scales.join(', ')}): ${[...names].join(', ')}`, ...lines].join('\n');
  });
  return [USAGE, ...listing].join('\n\n');
}
