import type { Cache } from '@trl/cache';
import { endsInComment, withoutComments } from '@trl/query';
import { print, type Io } from '../io.js';
import { escapeControls } from '../output/escape.js';
import { counted, printResult, type OutputFormat } from '../output/results.js';
import { runStatement } from '../statement.js';
import { backup, restore } from './backups.js';

/** The words that start a line which is not CohQL. */
export const COMMANDS = ['backup', 'restore', 'caches', 'help', 'exit', 'quit'];

const HELP = `Type one CohQL statement a line. Tab completes keywords, caches and fields.

  select name, count() as n from c where age > 18 group by name order by n desc limit 5
  insert into c key 7 value {name: 'Ada'}
  update c set age = age + 1 where name like 'A%'
  delete from c where age is null
  create index on c age
  explain plan for select * from c where age > 18
  trace select * from c where age > 18

  backup c to 'file'     Save a cache as a snapshot
  restore c from 'file'  Replace its entries with a snapshot's, or make a new cache
  caches                 List the caches
  exit                   Leave, as Ctrl+D does. Only a backup keeps your changes.`;

/** Runs lines against a set of caches. Results go to standard output, and timings to standard error. */
export class Session {
  readonly #caches: Map<string, Cache>;
  readonly #format: OutputFormat | undefined;
  readonly #io: Io;
  /** The lines so far of a statement that has a comment still open. */
  #unfinished = '';

  constructor(caches: Map<string, Cache>, format: OutputFormat | undefined, io: Io) {
    this.#caches = caches;
    this.#format = format;
    this.#io = io;
  }

  /** A line for each cache. */
  describeCaches(): string[] {
    return Array.from(
      this.#caches,
      ([name, { size }]) => `${escapeControls(name)}: ${counted(size, 'entry', 'entries')}`,
    );
  }

  /** Runs a line, and says whether to read another. `signal` stops the printing of its result. */
  async run(next: string, signal?: AbortSignal): Promise<boolean> {
    const line = this.#unfinished + next;
    this.#unfinished = '';
    const text = line.trim().replace(/;$/, '').trimEnd();
    // A dot before a command is a habit from other prompts.
    const [start, word] = /^\.?(\w*)\s*/.exec(text)!;
    const command = word.toLowerCase();
    if (command === 'exit' || command === 'quit') return false;
    if (command === 'help') await print(this.#io.stdout, [HELP]);
    else if (command === 'caches') await print(this.#io.stdout, this.describeCaches());
    else if (command === 'backup' || command === 'restore') await this.#transfer(command, text.slice(start.length));
    else if (endsInComment(line)) this.#unfinished = `${line}\n`;
    else if (!/^\s*;?\s*$/.test(withoutComments(line))) await this.#execute(line, signal);
    return true;
  }

  /** Whether the lines so far stop inside a comment. */
  get isInComment(): boolean {
    return this.#unfinished !== '';
  }

  /** Forgets those lines. */
  abandon(): void {
    this.#unfinished = '';
  }

  async #transfer(command: 'backup' | 'restore', operands: string): Promise<void> {
    const start = performance.now();
    const outcome = await { backup, restore }[command](operands, this.#caches);
    this.#report(outcome, performance.now() - start);
  }

  async #execute(statement: string, signal: AbortSignal | undefined): Promise<void> {
    const { result, millis } = runStatement(this.#caches, statement, this.#io);
    await printResult(result, this.#format, this.#io, signal);
    this.#report(Array.isArray(result) ? counted(result.length, 'row', 'rows') : 'Done', millis);
  }

  #report(outcome: string, millis: number): void {
    this.#io.stderr.write(`${outcome} in ${millis.toFixed(millis < 10 ? 2 : 0)} ms\n`);
  }
}
