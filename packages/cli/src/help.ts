import { readFileSync } from 'node:fs';

export const HELP = `Query and convert data files.

Usage:
  trl query <file>... <statement>   Run one CohQL statement
  trl repl [<file>...]              Run statements at a prompt
  trl convert <file> --to <format>  Print a file as json, jsonl or trl

A file is a JSON array, JSON Lines, a TRL list or a snapshot, gzipped or not,
and - is standard input. Its name without the extension names its cache; that
of - is stdin.

Options:
  --rows <path>      The list inside a document that holds the rows
  --key <path>       The field that holds the key (default: the row number)
  --index <path>     Add an ordered index; may be repeated
  --format <format>  table, json, jsonl or trl (default: table on a terminal,
                     otherwise json)
  --from <format>    Read files as json, jsonl or trl, whatever they look like
  --to <format>      What convert prints: json, jsonl or trl
  -h, --help         Show this help
  -v, --version      Show the version

Example:
  trl query cities.json "select name from cities where country = 'NZ' limit 5"`;

/** The version of the package that holds the command. As source and as a bundle, this file is one folder down in it. */
export function version(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
