import { isRecord, valueAt } from '../fields.js';
import { escapeControls } from '../output/escape.js';
import { counted } from '../output/results.js';

/** Lists are looked for so many levels down, and so many are named. */
const MAX_DEPTH = 5;
const MAX_NAMED = 5;

interface InnerList {
  readonly path: string;
  readonly list: readonly unknown[];
}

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

/** A sentence on how to read the lists inside `document`, the likeliest first, or nothing if it has none. */
export function adviceOnLists(document: unknown): string {
  // A list of numbers, such as GeoJSON's bbox, is seldom the rows, however long it is.
  const rank = ({ list }: InnerList): number => Number(isRecord(list[0]));
  const lists = listsIn(document, []).sort((a, b) => rank(b) - rank(a) || b.list.length - a.list.length);
  const named = lists
    .slice(0, MAX_NAMED)
    .map(({ path, list }) => `--rows ${asArgument(path)} (${counted(list.length, 'row', 'rows')})`);
  return named.length === 0 ? '' : ` To read a list inside it, pass ${named.join(' or ')}.`;
}

function listsIn(value: unknown, names: readonly string[]): InnerList[] {
  if (Array.isArray(value) && names.length > 0) return [{ path: names.join('.'), list: value }];
  if (!isRecord(value) || names.length >= MAX_DEPTH) return [];
  return Object.entries(value).flatMap(([name, member]) => listsIn(member, [...names, name]));
}

/** The advice may be pasted into a shell. */
function asArgument(path: string): string {
  return /^[\p{L}\p{N}_.]+$/u.test(path) ? path : `'${escapeControls(path).replaceAll("'", "'\\''")}'`;
}
