import type { Result, Results } from '../run/results.js';
import { suites } from '../suites/index.js';
import { entrants, SUBJECT, type Suite, type Workload } from '../suites/suite.js';
import { compare, growth } from './comparisons.js';
import { nameOf, quantity, ratio, rounded, targetText, verdict } from './wording.js';

/** A table of the report. Its name marks its place in docs/performance.md. */
export interface Table {
  name: string;
  heading: string;
  columns: string[];
  rows: string[][];
}

/** Says whether a workload, at a scale, belongs in the report. */
export type Scope = (workload: string, scale: number) => boolean;

interface Line {
  suite: Suite;
  workload: Workload;
}

const figure = (result: Result | undefined, unit: Workload['unit']) => (result ? quantity(result.value, unit) : '');

function comparisons(lines: Line[], scale: number, results: Results): Pick<Table, 'columns' | 'rows'> {
  return {
    columns: ['Work', SUBJECT, 'Against', 'Its figure', 'trl-cache is', 'Target', 'Result'],
    rows: lines
      .flatMap(({ suite, workload }) => compare(suite, workload, scale, results))
      .map(({ title, unit, own, rival, advantage, target, met }) => [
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

function medians(lines: Line[], scale: number, results: Results): Pick<Table, 'columns' | 'rows'> {
  const contestants = [...new Set(lines.flatMap(({ suite, workload }) => entrants(suite, workload)))];
  return {
    columns: ['Work', 'Rows', ...contestants.map(nameOf)],
    rows: lines.map(({ workload: { name, title, unit } }) => {
      const rows = results.on(name, scale)[0]?.rows;
      const figures = contestants.map((contestant) => figure(results.get({ workload: name, contestant, scale }), unit));
      return [title, rows === undefined ? '' : Math.round(rows).toLocaleString('en-US'), ...figures];
    }),
  };
}

function growths(lines: Line[], results: Results): Pick<Table, 'columns' | 'rows'> {
  return {
    columns: ['Work', 'At 1×', 'At 10×', 'Growth', 'For each', 'Target', 'Result'],
    rows: lines.flatMap(({ workload: { name, title, unit, growthLimit } }) => {
      const [small, large] = [1, 10].map((scale) => results.get({ workload: name, contestant: SUBJECT, scale }));
      if (!small || !large) return [];
      const grown = growth(small, large);
      const each = small.rows !== undefined || unit === 'bytes' ? 'row' : 'call';
      const judged = growthLimit ? [`≤ ${growthLimit}×`, verdict(grown <= growthLimit)] : ['', ''];
      return [[title, figure(small, unit), figure(large, unit), `${rounded(grown)}×`, each, ...judged]];
    }),
  };
}

/** The report's tables, leaving out those with nothing in `scope`. */
export function tables(results: Results, scope: Scope): Table[] {
  const linesOf = (section: Suite['section'], scale: number): Line[] =>
    suites
      .filter((suite) => suite.section === section)
      .flatMap((suite) => suite.workloads.map((workload) => ({ suite, workload })))
      .filter(({ workload }) => scope(workload.name, scale));
  const compared = (section: Suite['section'], scale: number) => comparisons(linesOf(section, scale), scale, results);

  return [
    { name: 'medians', heading: 'Every contestant', ...medians(linesOf('peers', 1), 1, results) },
    { name: 'peers', heading: 'Against the fastest peer', ...compared('peers', 1) },
    { name: 'features', heading: 'Keys, pages, views and text', ...compared('features', 1) },
    { name: 'medians-10x', heading: 'Every contestant at 10×', ...medians(linesOf('peers', 10), 10, results) },
    { name: 'peers-10x', heading: 'Against the fastest peer at 10×', ...compared('peers', 10) },
    { name: 'growth', heading: 'Growth at 10×', ...growths(linesOf('peers', 10), results) },
    { name: 'endurance', heading: 'Long runs', ...compared('endurance', 1) },
    { name: 'service', heading: 'Harder cases', ...compared('service', 1) },
    { name: 'service-10x', heading: 'Harder cases at 10×', ...compared('service', 10) },
    { name: 'service-growth', heading: 'Growth of the harder cases', ...growths(linesOf('service', 10), results) },
  ].filter((table) => table.rows.length > 0);
}

/** Markdown, padded so that it also reads well in a terminal. Empty columns are dropped. */
export function printTable({ columns, rows }: Table): string {
  const used = [...columns.keys()].filter((column) => rows.some((row) => row[column] !== ''));
  const widths = columns.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]) => `| ${used.map((column) => cells[column].padEnd(widths[column])).join(' | ')} |`;
  return [columns, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
