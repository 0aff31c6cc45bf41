import { inspect } from 'node:util';
import { escapeControls } from './escape.js';
import { shorten, widthOf } from './width.js';

const GAP = '  ';
/** No column is squeezed below this to fit a terminal. */
const MIN_WIDTH = 12;
/** One huge cell does not get every other row padded to its width. */
const MAX_WIDTH = 200;
/** Rows that are dictionaries, with more names than this among them, are shown whole in one column. */
const MAX_COLUMNS = 1000;

type Row = Readonly<Record<string, unknown>>;

interface Column {
  /** The heading, and then a cell for each row. */
  readonly cells: readonly string[];
  readonly isNumeric: boolean;
  width: number;
}

/** The lines of a table. Given the width of a terminal, long text is cut short to fit it. */
export function tabulate(rows: readonly unknown[], terminalWidth: number | undefined): string[] {
  if (rows.length === 0) return ['No rows'];
  const columns = columnsOf(rows);
  if (terminalWidth) squeeze(columns, terminalWidth);
  const lineOf = (cellOf: (column: Column) => string): string => columns.map(cellOf).join(GAP).trimEnd();
  const lines = columns[0].cells.map((_, i) =>
    lineOf((column) => fit(column.cells[i], column, Boolean(terminalWidth))),
  );
  const rule = lineOf(({ width }) => '-'.repeat(width));
  return lines.toSpliced(1, 0, rule);
}

function columnsOf(rows: readonly unknown[]): Column[] {
  const names = new Set<string>();
  if (rows.every(isRow)) for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  if (names.size === 0 || names.size > MAX_COLUMNS) return [columnOf('value', rows)];
  const valuesOf = (name: string): unknown[] =>
    (rows as Row[]).map((row) => (Object.hasOwn(row, name) ? row[name] : undefined));
  return Array.from(names, (name) => columnOf(name, valuesOf(name)));
}

function isRow(value: unknown): value is Row {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function columnOf(name: string, values: readonly unknown[]): Column {
  const cells = [name, ...values.map(show)].map(escapeControls);
  const isNumeric = values.every((value) => value == null || typeof value === 'number' || typeof value === 'bigint');
  const widest = cells.reduce((width, cell) => Math.max(width, widthOf(cell)), 1);
  return { cells, isNumeric, width: Math.min(widest, MAX_WIDTH) };
}

function show(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') return String(value);
  return value === undefined ? '' : inspect(value, { depth: 4, breakLength: Infinity, compact: true });
}

/** Takes from the widest columns first. Numbers are never cut. */
function squeeze(columns: readonly Column[], terminalWidth: number): void {
  let excess = columns.reduce((sum, { width }) => sum + GAP.length + width, -GAP.length) - terminalWidth;
  for (let cap = MAX_WIDTH - 1; cap >= MIN_WIDTH && excess > 0; cap--) {
    for (const column of columns) if (!column.isNumeric && column.width > cap && excess-- > 0) column.width = cap;
  }
}

function fit(cell: string, { width, isNumeric }: Column, mayCut: boolean): string {
  const text = mayCut && !isNumeric && widthOf(cell) > width ? shorten(cell, width) : cell;
  const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
  return isNumeric ? padding + text : text + padding;
}
