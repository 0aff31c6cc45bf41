import type { StatementResult } from '@trl/query';
import { serialize } from '@trl/terms';
import type { FileFormat } from '../input/formats.js';
import { print, tell, type Io } from '../io.js';
import { escapeControls } from './escape.js';
import { JsonWriter } from './json-writer.js';
import { tabulate } from './table.js';

export type OutputFormat = FileFormat | 'table';

/** Prints what a statement gave: by default as a table on a terminal, and as JSON anywhere else. */
export async function printResult(
  result: StatementResult,
  format: OutputFormat | undefined,
  io: Io,
  signal?: AbortSignal,
): Promise<void> {
  const { stdout } = io;
  format ??= stdout.isTTY ? 'table' : 'json';
  if (result === undefined) return;
  if (format !== 'table') return printData(result, format, io, signal);
  if (typeof result === 'number') return print(stdout, [`${counted(result, 'entry', 'entries')} changed`]);
  if (!Array.isArray(result)) return print(stdout, result.toString().split('\n').map(escapeControls));
  return print(stdout, tabulate(result, stdout.isTTY ? stdout.columns : undefined), signal);
}

/** Prints a value in a format that can be read again. Nothing is printed unless all of it can be. */
export async function printData(value: unknown, format: FileFormat, io: Io, signal?: AbortSignal): Promise<void> {
  const json = new JsonWriter();
  const lines = format === 'trl' ? [serialize(value)] : jsonLinesOf(value, format === 'json', json);
  // In these formats a control character can only be in a string, where its escape means the same.
  await print(io.stdout, lines.map(escapeControls), signal);
  if (json.changes.size > 0) tell(io, `warning: The JSON has ${[...json.changes].join('; ')}. TRL keeps every type.`);
}

/** A count and its noun. */
export function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

function jsonLinesOf(value: unknown, inBrackets: boolean, json: JsonWriter): string[] {
  if (!Array.isArray(value)) return [json.write(value)];
  const rows = value.map((row) => json.write(row));
  if (!inBrackets) return rows;
  return rows.length === 0 ? ['[]'] : ['[', ...rows.map((row, i) => `  ${row}${i < rows.length - 1 ? ',' : ''}`), ']'];
}
