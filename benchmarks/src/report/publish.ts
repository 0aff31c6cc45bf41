import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { describeMachine, type Results } from '../run/results.js';
import { suites } from '../suites/index.js';
import type { Suite } from '../suites/suite.js';
import { drawChart } from './chart.js';
import { compare } from './comparisons.js';
import { printTable, tables } from './tables.js';

const PAGE = fileURLToPath(new URL('../../../docs/performance.md', import.meta.url));
const CHART = fileURLToPath(new URL('../../../docs/performance.svg', import.meta.url));
const PEERS = ['lokijs', 'better-sqlite3', '@tanstack/db', 'lru-cache', 'devalue'];

function versionOf(peer: string): string {
  const manifest = readFileSync(new URL(`../../node_modules/${peer}/package.json`, import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function fillIn(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${PAGE} needs the markers ${open} and ${close}.`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

function chartOf(results: Results): string {
  const comparisonsOf = (section: Suite['section']) =>
    suites
      .filter((suite) => suite.section === section)
      .flatMap((suite) => suite.workloads.flatMap((workload) => compare(suite, workload, 1, results)));
  return drawChart([
    { heading: 'Queries, writes and loading', comparisons: comparisonsOf('peers') },
    { heading: 'Keys, pages, views and text', comparisons: comparisonsOf('features') },
  ]);
}

/** Draws the chart, and rewrites what stands between the marker comments of the performance page. */
export async function publish(results: Results): Promise<void> {
  const peers = PEERS.map((peer) => `${peer} ${versionOf(peer)}`).join(', ');
  let page = readFileSync(PAGE, 'utf8');
  page = fillIn(
    page,
    'chart',
    '![How far trl-cache is ahead of or behind the best rival in each row](performance.svg)',
  );
  page = fillIn(page, 'hardware', `Measured on ${describeMachine()}, against ${peers}.`);
  for (const table of tables(results, () => true)) page = fillIn(page, table.name, printTable(table));

  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(CHART, chartOf(results));
  console.log(`\nWrote ${PAGE} and ${CHART}.`);
}
