import { keyOf, type Result, type Results } from '../run/results.js';
import { suites } from '../suites/index.js';
import { entrants, SUBJECT, type Section, type Suite, type Workload } from '../suites/suite.js';
import { compare, growth, type Comparison } from './comparisons.js';
import { nameOf, quantity, ratio, rounded, targetText, verdict } from './wording.js';

export interface Table {
  columns: string[];
  rows: string[][];
}

/** Says whether a workload, at a scale, belongs in the report. */
export type Scope = (workload: string, scale: number) => boolean;

interface Line {
  suite: Suite;
  workload: Workload;
}

const WORST_SHOWN = 10;

const figure = (result: Result | undefined, unit: Workload['unit']) => (result ? quantity(result.value, unit) : '');

function linesOf(section: Section, scale: number, scope: Scope = () => true): Line[] {
  return suites
    .filter((suite) => suite.section === section)
    .flatMap((suite) => suite.workloads.map((workload) => ({ suite, workload })))
    .filter(({ workload }) => scope(workload.name, scale));
}

/** The comparisons of a section for which trl-cache has a figure. */
export function comparisonsOf(section: Section, scale: number, results: Results, scope?: Scope): Comparison[] {
  return linesOf(section, scale, scope)
    .flatMap(({ suite, workload }) => compare(suite, workload, scale, results))
    .filter(({ own }) => own);
}

/** The furthest behind first. */
export function worstFirst(comparisons: Comparison[]): Comparison[] {
  return comparisons.filter(({ rival }) => rival).sort((a, b) => a.advantage! - b.advantage!);
}

export function comparisonTable(comparisons: Comparison[]): Table {
  return {
    columns: ['Work', SUBJECT, 'Against', 'Its figure', 'trl-cache is', 'Target', 'Result'],
    rows: comparisons.map(({ title, unit, own, rival, advantage, target, met }) => [
      title,
      figure(own, unit),
      rival ? nameOf(rival.contestant) : '',
      figure(rival, unit),
      advantage === undefined ? '' : ratio(advantage, unit),
      target ? targetText(target, unit) : '',
      verdict(met),
    ]),
  };
}

/** Has only the rows with several rivals, since a comparison shows the others whole. */
function medians(lines: Line[], scale: number, results: Results): Table {
  const contested = lines.filter(({ workload }) => results.on(workload.name, scale).length > 2);
  const contestants = [...new Set(contested.flatMap(({ suite, workload }) => entrants(suite, workload)))];
  return {
    columns: ['Work', 'Rows', ...contestants.map(nameOf)],
    rows: contested.map(({ workload: { name, title, unit } }) => {
      const { rows } = results.on(name, scale)[0];
      const figures = contestants.map((contestant) => figure(results.get({ workload: name, contestant, scale }), unit));
      return [title, rows === undefined ? '' : Math.round(rows).toLocaleString('en-US'), ...figures];
    }),
  };
}

function growths(lines: Line[], results: Results): Table {
  return {
    columns: ['Work', 'At 1×', 'At 10×', 'Growth', 'For each', 'Target', 'Result'],
    rows: lines.flatMap(({ workload: { name, title, unit, growthLimit } }) => {
      const [small, large] = [1, 10].map((scale) => results.get({ workload: name, contestant: SUBJECT, scale }));
      if (!small || !large) return [];
      const grown = growth(small, large);
      const each = small.rows !== large.rows || unit === 'bytes' ? 'row' : 'call';
      const judged = growthLimit ? [`≤ ${growthLimit}×`, verdict(grown <= growthLimit)] : ['', ''];
      return [[title, figure(small, unit), figure(large, unit), `${rounded(grown)}×`, each, ...judged]];
    }),
  };
}

/** The sweep has hundreds of comparisons, so it shows every miss, and the worst of the rest. */
function worthShowing(comparisons: Comparison[]): Comparison[] {
  return worstFirst(comparisons).filter(({ met }, place) => place < WORST_SHOWN || !met);
}

/** The tables of a section, each under its caption, leaving out those with nothing in `scope`. */
export function printSection(section: Section, results: Results, scope: Scope = () => true): string {
  const compared = (scale: number) => comparisonsOf(section, scale, results, scope);
  const captioned: [string, Table][] = [
    section === 'sweep'
      ? ['The worst ratios:', comparisonTable(worthShowing(compared(1)))]
      : ['', comparisonTable(compared(1))],
    ['Every contestant:', medians(linesOf(section, 1, scope), 1, results)],
    ['At ten times the data:', comparisonTable(compared(10).filter(({ rival }) => rival))],
    ['Every contestant at ten times the data:', medians(linesOf(section, 10, scope), 10, results)],
    ['Growth of trl-cache, for each row where the rows grow too:', growths(linesOf(section, 10, scope), results)],
  ];
  return captioned
    .filter(([, table]) => table.rows.length > 0)
    .map(([caption, table]) => `${caption}\n\n${printTable(table)}`.trim())
    .join('\n\n');
}

/** Sets what another build reached beside what this one did. */
export function baselineTable(baseline: Results, results: Results): Table {
  const workloads = suites.flatMap((suite) => suite.workloads);
  return {
    columns: ['Workload, contestant and scale', 'Baseline', 'This build', 'This build is', 'Answers'],
    rows: [...baseline].flatMap((old) => {
      const own = results.get(old);
      if (!own) return [];
      const { unit } = workloads.find(({ name }) => name === old.workload)!;
      const answers = own.digest === old.digest ? '' : 'DIFFER';
      return [[keyOf(old), figure(old, unit), figure(own, unit), ratio(old.value / own.value, unit), answers]];
    }),
  };
}

/** Markdown, padded so that it also reads well in a terminal. Empty columns are dropped. */
export function printTable({ columns, rows }: Table): string {
  const used = [...columns.keys()].filter((column) => rows.some((row) => row[column] !== ''));
  const widths = columns.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]) => `| ${used.map((column) => cells[column].padEnd(widths[column])).join(' | ')} |`;
  return [columns, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
