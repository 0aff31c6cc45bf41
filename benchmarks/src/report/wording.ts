// How figures, targets and contestants are written.
import type { Target, Workload } from '../suites/suite.js';

type Unit = Workload['unit'];

const NAMES: Record<string, string> = {
  lokijs: 'LokiJS',
  sqlite: 'SQLite',
  'sqlite-composite': 'SQLite, composite',
  'sqlite-same-indexes': 'SQLite, same indexes',
  postgres: 'Postgres',
  duckdb: 'DuckDB',
  'tanstack-db': 'TanStack DB',
  json: 'JSON',
  'first-page': 'page 0',
  'one-query': 'one sorted query',
  'fresh-load': 'a fresh load',
  'lone-cache': 'a cache alone',
  'map-of-sets': 'a Map of Sets',
  'sorted-array': 'a sorted array',
  unwatched: 'the same with none',
  'one-scan': 'one scan',
  'parse-and-build': 'parsing and building anew',
  build: 'building anew',
  'when-full': 'the full cache',
  'no-index': 'no index',
  'unordered-index': 'an unordered index',
  'ordered-index': 'an ordered index',
  'text-index': 'a text index',
};

export function nameOf(contestant: string): string {
  return NAMES[contestant] ?? contestant;
}

/** To three significant digits. */
export function rounded(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function quantity(value: number, unit: Unit): string {
  if (unit === 'rate') return rounded(1e6 / value);
  const [least, names] = unit === 'bytes' ? [value, ['B', 'kB', 'MB']] : [value * 1000, ['ns', 'µs', 'ms', 's']];
  const step = Math.min(Math.max(Math.floor(Math.log10(Math.abs(least)) / 3), 0), names.length - 1);
  return `${rounded(least / 1000 ** step)} ${names[step]}`;
}

/** Always a factor of at least 1, with a word for its direction, so that a loss reads as plainly as a win. */
export function ratio(advantage: number, unit: Unit): string {
  const [ahead, behind] = unit === 'bytes' ? ['smaller', 'larger'] : ['faster', 'slower'];
  return advantage >= 1 ? `${rounded(advantage)}× ${ahead}` : `${rounded(1 / advantage)}× ${behind}`;
}

export function targetText(target: Target, unit: Unit): string {
  if ('limit' in target) return `≤ ${quantity(target.limit, unit)}`;
  if ('within' in target) return `≤ ${target.within}× its ${unit === 'bytes' ? 'size' : 'time'}`;
  return `≥ ${target.speedUp}× its speed`;
}

export function verdict(met: boolean | undefined): string {
  if (met === undefined) return '';
  return met ? 'met' : '**missed**';
}
