import { extname } from 'node:path';
import { withoutGz } from './gzip.js';
import { withCause } from './near-json.js';

export const FILE_FORMATS = ['json', 'jsonl', 'trl'] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

/** How much of a text is looked at to tell its format. */
export const HEAD_LENGTH = 65_536;

/** The format of a file, by its extension as far as that tells, and otherwise by how it begins. */
export function formatOf(path: string, head: string): FileFormat {
  const extension = extensionOf(path);
  if (extension === '.trl') return 'trl';
  const [first, second = ''] = head.trimStart().split(/(?<=\S)[ \t]*\n\s*/, 2);
  // JSON and JSON Lines often go by each other's names.
  if (isNamedAsLines(path)) return first === '[' ? 'json' : 'jsonl';
  if (extension === '.json') return /^\{.*\}$/s.test(first) && second.startsWith('{') ? 'jsonl' : 'json';
  if (first.startsWith('[')) return first.endsWith(']') && second.startsWith('[') ? 'jsonl' : 'json';
  if (first === '{' || (first.startsWith('{') && second !== '' && !isWhole(first))) return 'json';
  if (/^($|[{"\d-]|(true|false|null)$)/.test(first)) return 'jsonl';
  if (/^\s*\/\/|\broot\s*[:,]|=>/.test(head)) return 'trl';
  const problem = 'This does not look like JSON, JSON Lines, TRL or a snapshot. If it is, name the format with --from.';
  throw new Error(first.startsWith('```') ? withCause(problem, first, 0) : problem);
}

/** Whether the file's name says that it is JSON Lines. */
export function isNamedAsLines(path: string): boolean {
  return ['.jsonl', '.ndjson'].includes(extensionOf(path));
}

function extensionOf(path: string): string {
  return extname(withoutGz(path)).toLowerCase();
}

/** Whether a line closes every bracket that it opens. */
function isWhole(line: string): boolean {
  const outside = line.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  return outside.split(/[[{]/).length <= outside.split(/[\]}]/).length;
}
