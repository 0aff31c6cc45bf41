import { isRecord, valueAt } from '../fields.js';
import { escapeControls } from '../output/escape.js';
import { counted } from '../output/results.js';

/** Lists are looked for so many levels down, and so many are named. */
const MAX_DEPTH = 5;
const MAX_NAMED = 5;

/** The items of the list at `path`, in each of `documents`. */
export function rowsAt(documents: readonly unknown[], path: string): unknown[] {
  return documents.flatMap((document, i) => {
    const list = valueAt(document, path);
    if (Array.isArray(list)) return list as unknown[];
    const place = documents.length > 1 ? ` in value ${i + 1}` : '';
    const advice = Array.isArray(document) ? ' The file is a list itself.' : adviceOnLists(document);
    throw new Error(`There is no list at '${escapeControls(path)}'${place}.${advice}`);
  });
}

/** A sentence on how to read the lists inside `document`, the longest first, or nothing if it has none. */
export function adviceOnLists(document: unknown): string {
  const lists = listsIn(document, []).sort((a, b) => b.length - a.length);
  const named = lists
    .slice(0, MAX_NAMED)
    .map(({ path, length }) => `--rows ${asArgument(path)} (${counted(length, 'row', 'rows')})`);
  return named.length === 0 ? '' : ` To read a list inside it, pass ${named.join(' or ')}.`;
}

function listsIn(value: unknown, names: readonly string[]): { path: string; length: number }[] {
  if (Array.isArray(value) && names.length > 0) return [{ path: names.join('.'), length: value.length }];
  if (!isRecord(value) || names.length >= MAX_DEPTH) return [];
  return Object.entries(value).flatMap(([name, member]) => listsIn(member, [...names, name]));
}

/** The advice may be pasted into a shell. */
function asArgument(path: string): string {
  return /^[\p{L}\p{N}_.]+$/u.test(path) ? path : `'${escapeControls(path).replaceAll("'", "'\\''")}'`;
}
