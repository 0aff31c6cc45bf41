import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { describeMachine, type Results } from '../run/results.js';
import type { Section } from '../suites/suite.js';
import { drawChart, type ChartGroup } from './chart.js';
import type { Comparison } from './comparisons.js';
import { fillIn } from './markers.js';
import { SECTIONS } from './sections.js';
import { comparisonsOf, comparisonTable, printSection, printTable, worstFirst } from './tables.js';
import { ratio } from './wording.js';

const REPORT = fileURLToPath(new URL('../../REPORT.md', import.meta.url));
const PAGE = fileURLToPath(new URL('../../../docs/performance.md', import.meta.url));
const CHART = fileURLToPath(new URL('../../../docs/performance.svg', import.meta.url));
const PEERS = ['lokijs', 'better-sqlite3', '@duckdb/node-api', '@tanstack/db', 'lru-cache', 'devalue'];

const ALL_SECTIONS = Object.keys(SECTIONS) as Section[];

/** Beside a service's requests, the workloads that a user chooses by. */
const BASICS = [
  'country',
  'narrow-range',
  'three-conditions',
  'load',
  'memory',
  'get-string',
  'put-string',
  'view-write',
];

/** The rivals that are other products, and not trl-cache doing something else. */
const PRODUCTS = ['array', 'lokijs', 'sqlite', 'duckdb', 'tanstack-db', 'lru-cache', 'devalue', 'json', 'postgres'];

function hardware(): string {
  const peers = PEERS.map((peer) => {
    const manifest = readFileSync(new URL(`../../node_modules/${peer}/package.json`, import.meta.url), 'utf8');
    return `${peer} ${(JSON.parse(manifest) as { version: string }).version}`;
  });
  return `Measured on ${describeMachine()}, against ${peers.join(', ')}.`;
}

function fullReport(results: Results): string {
  const sections = ALL_SECTIONS.map((section) => {
    const { heading, about } = SECTIONS[section];
    return `## ${heading}\n\n${about.replace(/\s+/g, ' ')}\n\n${printSection(section, results)}`;
  });
  const opening = '`pnpm bench --publish` writes this page. [The README](README.md) has the method.';
  return ['# Benchmark report', opening, hardware(), ...sections].join('\n\n');
}

function headlines(results: Results): ChartGroup[] {
  const of = (...sections: Section[]) => sections.flatMap((section) => comparisonsOf(section, 1, results));
  const basics = of('peers', 'features').filter(({ workload, target }) => target && BASICS.includes(workload));
  return [
    { heading: SECTIONS.endpoint.heading, comparisons: of('endpoint') },
    { heading: SECTIONS.requests.heading, comparisons: of('requests') },
    { heading: 'Simple queries, keys, loading and scale', comparisons: [...basics, ...of('scale')] },
  ];
}

/** Every row, but for the sweep's, that misses its target or is behind another product. */
function losses(results: Results): Comparison[] {
  const isBehind = ({ rival, advantage }: Comparison) =>
    rival && advantage! < 1 && PRODUCTS.some((name) => rival.contestant.startsWith(name));
  return ALL_SECTIONS.filter((section) => section !== 'sweep')
    .flatMap((section) => [
      ...comparisonsOf(section, 1, results),
      ...comparisonsOf(section, 10, results)
        .filter(({ target }) => target)
        .map((row) => ({ ...row, title: `${row.title}, at ten times the rows` })),
    ])
    .filter((row) => row.met === false || isBehind(row));
}

function sweepSummary(results: Results): string {
  const all = worstFirst(comparisonsOf('sweep', 1, results));
  const slower = all.filter(({ met }) => !met).length;
  const [worst] = all;
  return `Of ${all.length} pairs of a filter and an index, ${slower || 'none'} ran slower than with no index by more than the noise. The worst is ${worst.title}: ${ratio(worst.advantage!, worst.unit)}.`;
}

function shortPage(results: Results): string {
  const table = (comparisons: Comparison[]) => printTable(comparisonTable(comparisons));
  const [endpoint, requests, basics] = headlines(results);
  const parts = {
    chart: '![How far trl-cache is ahead of or behind the best rival in each row](performance.svg)',
    hardware: hardware(),
    endpoint: table(endpoint.comparisons),
    requests: table(requests.comparisons),
    basics: table(basics.comparisons),
    indexes: table(comparisonsOf('indexes', 1, results)),
    sweep: sweepSummary(results),
    losses: table(losses(results)),
  };
  return Object.entries(parts).reduce(fillIn, readFileSync(PAGE, 'utf8'));
}

/** Writes the full report and the chart, and rewrites what stands between the markers of the performance page. */
export async function publish(results: Results): Promise<void> {
  const pages = { [PAGE]: shortPage(results), [REPORT]: fullReport(results) };
  for (const [filepath, text] of Object.entries(pages)) {
    writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  writeFileSync(CHART, drawChart(headlines(results)));
  console.log(`\nWrote ${REPORT}, ${PAGE} and ${CHART}.`);
}
