import { parseArgs } from 'node:util';
import { UsageError } from './errors.js';
import type { LoadOptions } from './input/caches.js';
import type { ReadOptions } from './input/data-file.js';
import { FILE_FORMATS, type FileFormat } from './input/formats.js';
import type { OutputFormat } from './output/results.js';

const OPTIONS = {
  rows: { type: 'string' },
  key: { type: 'string' },
  index: { type: 'string', multiple: true },
  format: { type: 'string' },
  from: { type: 'string' },
  to: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** The files to load, and how to show results. */
export interface SessionOptions extends LoadOptions {
  readonly files: readonly string[];
  readonly format: OutputFormat | undefined;
}

/** What a command line asks for. */
export type Command =
  | { readonly kind: 'help' | 'version' }
  | ({ readonly kind: 'query'; readonly statement: string } & SessionOptions)
  | ({ readonly kind: 'repl' } & SessionOptions)
  | ({ readonly kind: 'convert'; readonly file: string; readonly to: FileFormat } & ReadOptions);

/** The command that `args` spell. Throws a `UsageError` if there is none. */
export function parseCommand(args: readonly string[]): Command {
  const { values, positionals } = splitArguments(args);
  const [kind, ...operands] = positionals as [string?, ...string[]];
  if (values.help || kind === 'help') return { kind: 'help' };
  if (values.version) return { kind: 'version' };
  if (kind !== 'query' && kind !== 'repl' && kind !== 'convert') {
    throw new UsageError(`Expected query, repl or convert${kind === undefined ? '' : `, but got '${kind}'`}.`);
  }
  const foreign = (kind === 'convert' ? ['key', 'index', 'format'] : ['to']).find((name) => name in values);
  if (foreign) throw new UsageError(`${kind} has no option --${foreign}.`);
  const from = oneOf(FILE_FORMATS, values.from, '--from');
  if (kind === 'convert') {
    const to = oneOf(FILE_FORMATS, values.to, '--to');
    if (operands.length !== 1 || !to) throw new UsageError('convert takes one file, and --to json, jsonl or trl.');
    return { kind, file: operands[0], from, rows: values.rows, to };
  }
  const format = oneOf(['table', ...FILE_FORMATS] as const, values.format, '--format');
  const indexes = values.index ?? [];
  const broken = indexes.find((path) => path.split('.').includes(''));
  if (broken !== undefined) throw new UsageError(`--index takes a path such as address.city, but got '${broken}'.`);
  const options = { from, format, rows: values.rows, key: values.key, indexes };
  if (kind === 'repl') {
    if (operands.includes('-'))
      throw new UsageError('repl reads statements from standard input, so - cannot be a file.');
    return { kind, files: operands, ...options };
  }
  if (operands.length < 2) throw new UsageError('query takes one or more files, and then a statement.');
  if (operands.slice(0, -1).some((operand) => operand.toLowerCase() === 'select')) {
    throw new UsageError('The statement must be one argument: put it in quotes.');
  }
  return { kind, files: operands.slice(0, -1), statement: operands.at(-1)!, ...options };
}

function splitArguments(args: readonly string[]) {
  // A statement that opens with a comment would be taken for an option.
  const isStatement = (arg: string): boolean => arg.startsWith('--') && arg.includes('\n');
  try {
    return parseArgs({
      args: args.map((arg) => (isStatement(arg) ? ` ${arg}` : arg)),
      options: OPTIONS,
      allowPositionals: true,
    });
  } catch (cause) {
    // The first sentence names the fault.
    throw new UsageError(`${(cause as Error).message.split(/\.\s/)[0]}.`, { cause });
  }
}

function oneOf<T extends string>(choices: readonly T[], given: string | undefined, option: string): T | undefined {
  const choice = choices.find((other) => other === given);
  if (choice === given) return choice;
  throw new UsageError(`${option} must be one of ${choices.join(', ')}, but got '${given}'.`);
}
