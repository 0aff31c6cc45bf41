import { parse } from 'node:path';
import { inspect } from 'node:util';
import { Cache } from '@trl/cache';
import { UsageError, concerning, messageOf, nameOfFile } from '../errors.js';
import { valueAt } from '../fields.js';
import { tell, type Io } from '../io.js';
import { readDataFile, type DataFile, type ReadOptions } from './data-file.js';
import { isNamedAsLines } from './formats.js';
import { withoutGz } from './gzip.js';
import { adviceOnLists } from './inner-lists.js';
import { Progress } from './progress.js';

/** Storing and indexing fewer rows than this is over at once. */
const QUIET_ROWS = 50_000;

/** How files become caches. */
export interface LoadOptions extends ReadOptions {
  /** The path to the key in a row. */
  readonly key: string | undefined;
  readonly indexes: readonly string[];
}

/** A cache for each file, by the file's stem. */
export async function loadCaches(paths: readonly string[], options: LoadOptions, io: Io): Promise<Map<string, Cache>> {
  const names = paths.map((path) => (path === '-' ? 'stdin' : parse(withoutGz(path)).name));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw new UsageError(`Two files would both be the cache '${repeated}'.`);
  const caches = new Map<string, Cache>();
  for (const [i, path] of paths.entries()) caches.set(names[i], await concerning(path, () => load(path, options, io)));
  return caches;
}

async function load(path: string, options: LoadOptions, io: Io): Promise<Cache> {
  const { key, indexes } = options;
  const data = await readDataFile(path, options, io);
  if (data.isOneValue) {
    const hint = data.lines ? ' If it is JSON Lines with one row, pass --from jsonl.' : '';
    throw new Error(
      `Expected a list of rows, but the file holds one value that is not a list.${adviceOnLists(data.rows[0])}${hint}`,
    );
  }
  const mayBeDocument = data.lines && !data.isList && data.rows.length === 1 && !options.from && !isNamedAsLines(path);
  const advice = mayBeDocument ? adviceOnLists(data.rows[0]) : '';
  if (advice) tell(io, `warning: ${nameOfFile(path)}: The whole text is read as one row.${advice}`);
  const progress = new Progress(io.stderr);
  try {
    if (data.rows.length >= QUIET_ROWS) progress.show(`Indexing ${nameOfFile(path)}: ${data.rows.length} rows`);
    const cache = data.snapshot && key === undefined ? data.snapshot : cacheOf(data, key);
    for (const index of indexes) cache.addIndex(index, true);
    return cache;
  } finally {
    progress.clear();
  }
}

function cacheOf({ rows, lines }: DataFile, keyPath: string | undefined): Cache {
  const cache = new Cache({ freeze: false });
  const placeOf = (i: number): string => (lines ? `line ${lines[i]} (row ${i + 1})` : `row ${i + 1}`);
  rows.forEach((row, i) => {
    const key = keyPath === undefined ? i + 1 : valueAt(row, keyPath);
    if (key == null) throw new Error(`There is no key '${keyPath}' at ${placeOf(i)}.`);
    let earlier: unknown;
    try {
      earlier = cache.put(key, row ?? null);
    } catch (cause) {
      throw new Error(`The key at ${placeOf(i)} will not do. ${messageOf(cause)}`, { cause });
    }
    if (earlier === undefined) return;
    const shown = inspect(key, { breakLength: Infinity, maxStringLength: 80 });
    throw new Error(`The key ${shown} at ${placeOf(i)} is repeated: it is also at ${placeOf(rows.indexOf(earlier))}.`);
  });
  return cache;
}
