import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Cache, snapshotVersionOf } from '@trl/cache';
import { deserialize } from '@trl/terms';
import { nameOfFile } from '../errors.js';
import { tell, type Io } from '../io.js';
import { HEAD_LENGTH, formatOf, type FileFormat } from './formats.js';
import { JsonRows } from './json-rows.js';
import { Progress } from './progress.js';
import { decode, peek, wholeOf } from './text.js';

/** What a file holds. */
export interface DataFile {
  readonly rows: readonly unknown[];
  /** The line that each row starts on, where the format tells. */
  readonly lines?: readonly number[];
  /** Whether the file holds no list, but only `rows[0]`. */
  readonly isOneValue?: boolean;
  /** The entries of a snapshot, whose values are the rows. */
  readonly snapshot?: Cache;
}

/** Reads a file, or standard input for `-`. */
export async function readDataFile(path: string, format: FileFormat | undefined, io: Io): Promise<DataFile> {
  const size = path === '-' ? 0 : (await stat(path)).size;
  const source = path === '-' ? io.stdin : createReadStream(path);
  const progress = new Progress(io.stderr);
  let warning: string | undefined;
  const json = new JsonRows((digits, line) => {
    const integer = digits.length > 40 ? `${digits.slice(0, 40)}…` : digits;
    warning ??= `The integer ${integer} at line ${line} is too large for a number. Each such one is kept as a bigint.`;
  });
  let data: DataFile;
  try {
    const [head, text] = await peek(decode(progress.track(source, nameOfFile(path), size)), HEAD_LENGTH);
    if (snapshotVersionOf(head) !== undefined) data = await readSnapshot(text);
    else data = await readRows(format ?? formatOf(path, head), head, text, json);
    if (data.rows.length === 0 && head.trim() === '') warning = 'The file is empty, so there are no rows.';
  } finally {
    source.destroy();
    progress.clear();
  }
  if (warning) tell(io, `warning: ${nameOfFile(path)}: ${warning}`);
  return data;
}

async function readSnapshot(text: AsyncIterable<string>): Promise<DataFile> {
  const snapshot = new Cache({ freeze: false });
  await snapshot.restore(text);
  return { rows: snapshot.values(), snapshot };
}

async function readRows(
  format: FileFormat,
  head: string,
  text: AsyncIterable<string>,
  json: JsonRows,
): Promise<DataFile> {
  if (format === 'trl') {
    const value = deserialize(await wholeOf(text));
    return Array.isArray(value) ? { rows: value } : { rows: [value], isOneValue: true };
  }
  const { rows, lines } = json;
  const isLoose = format === 'json' && !/^\s*\[/.test(head);
  await (format === 'jsonl' ? json.readLines(text) : isLoose ? json.readValues(text) : json.readArray(text));
  if (isLoose && rows.length === 0) throw new Error('The file is empty, and JSON needs at least [].');
  return { rows, lines, isOneValue: isLoose && rows.length === 1 };
}
