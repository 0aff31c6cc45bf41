import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Cache, snapshotVersionOf } from '@trl/cache';
import { nameOfFile } from '../errors.js';
import { tell, type Io } from '../io.js';
import { HEAD_LENGTH, formatOf, type FileFormat } from './formats.js';
import { unpacked } from './gzip.js';
import { rowsAt } from './inner-lists.js';
import { JsonRows } from './json-rows.js';
import { Progress } from './progress.js';
import { isBigInt, type NumberListener } from './rounding.js';
import { decode, peek, wholeOf } from './text.js';
import { readTrl } from './trl-rows.js';

/** How a file is read. */
export interface ReadOptions {
  readonly from: FileFormat | undefined;
  /** The path to the list of rows inside a document. */
  readonly rows: string | undefined;
}

/** What a file holds. */
export interface DataFile {
  readonly rows: readonly unknown[];
  /** The line that each row starts on, where the format tells. */
  readonly lines?: readonly number[];
  /** Whether the rows are the items of one list, rather than values that follow one another. */
  readonly isList?: boolean;
  /** Whether the file holds no list, but only `rows[0]`. */
  readonly isOneValue?: boolean;
  /** The entries of a snapshot, whose values are the rows. */
  readonly snapshot?: Cache;
  /** What the file has and its rows lack. */
  readonly leftOut?: readonly string[];
}

/** Reads a file, or standard input for `-`. */
export async function readDataFile(path: string, { from, rows }: ReadOptions, io: Io): Promise<DataFile> {
  const size = path === '-' ? 0 : (await stat(path)).size;
  const source = path === '-' ? io.stdin : createReadStream(path);
  const progress = new Progress(io.stderr);
  // The first of a kind speaks for the rest.
  const warnings: { bigint?: string; rounded?: string; empty?: string } = {};
  const onInexact: NumberListener = (spelling, line) => {
    const place = `${spelling.length > 40 ? `${spelling.slice(0, 40)}…` : spelling} at line ${line}`;
    if (isBigInt(spelling)) {
      warnings.bigint ??= `The integer ${place} is too large for a number. Each such one is kept as a bigint.`;
    } else {
      warnings.rounded ??= `The number ${place} is read as ${Number(spelling)}. Each such one is rounded to the nearest double.`;
    }
  };
  let data: DataFile;
  try {
    const [head, text] = await peek(decode(unpacked(progress.track(source, nameOfFile(path), size))), HEAD_LENGTH);
    if (snapshotVersionOf(head) !== undefined) data = await readSnapshot(text);
    else data = await readRows(from ?? formatOf(path, head), head, text, onInexact);
    if (data.rows.length === 0 && head.trim() === '') warnings.empty = 'The file is empty, so there are no rows.';
  } finally {
    source.destroy();
    progress.clear();
  }
  for (const warning of Object.values(warnings)) tell(io, `warning: ${nameOfFile(path)}: ${warning}`);
  return rows === undefined
    ? data
    : { rows: rowsAt(data.isList ? [data.rows] : data.rows, rows), leftOut: data.leftOut };
}

async function readSnapshot(text: AsyncIterable<string>): Promise<DataFile> {
  const snapshot = new Cache({ freeze: false });
  await snapshot.restore(text);
  return { rows: snapshot.values(), snapshot, leftOut: ['the keys and expiry times of a snapshot'] };
}

async function readRows(
  format: FileFormat,
  head: string,
  text: AsyncIterable<string>,
  onInexact: NumberListener,
): Promise<DataFile> {
  if (format === 'trl') {
    const { value, lines, leftOut } = readTrl(await wholeOf(text), onInexact);
    return Array.isArray(value)
      ? { rows: value, isList: true, lines, leftOut }
      : { rows: [value], isOneValue: true, leftOut };
  }
  const json = new JsonRows(onInexact);
  const { rows, lines } = json;
  const isLoose = format === 'json' && !/^\s*\[/.test(head);
  await (format === 'jsonl' ? json.readLines(text) : isLoose ? json.readValues(text) : json.readArray(text));
  if (isLoose && rows.length === 0) throw new Error('The file is empty, and JSON needs at least [].');
  return { rows, lines, isList: format === 'json' && !isLoose, isOneValue: isLoose && rows.length === 1 };
}
