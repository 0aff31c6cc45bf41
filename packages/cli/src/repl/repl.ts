import { createInterface } from 'node:readline';
import type { Cache } from '@trl/cache';
import { isClosedPipe, messageOf } from '../errors.js';
import { decode, linesOf } from '../input/text.js';
import { print, tell, type Io } from '../io.js';
import type { OutputFormat } from '../output/results.js';
import { complete } from './completion.js';
import { HISTORY_SIZE, History } from './history.js';
import { Session } from './session.js';

const PROMPT = 'trl> ';

/** Runs the lines of standard input. Says whether all went well, which at a terminal they always do. */
export async function runRepl(caches: Map<string, Cache>, format: OutputFormat | undefined, io: Io): Promise<boolean> {
  const session = new Session(caches, format, io);
  if (!io.stdin.isTTY) return runScript(session, io);
  await runPrompt(session, caches, io);
  return true;
}

async function runScript(session: Session, io: Io): Promise<boolean> {
  let isSound = true;
  let lineNumber = 0;
  for await (const line of linesOf(decode(io.stdin))) {
    lineNumber++;
    try {
      if (!(await session.run(line))) break;
    } catch (error) {
      if (isClosedPipe(error)) throw error;
      // The line of a position is that within the statement, which is always the first.
      tell(io, `stdin, line ${lineNumber}: ${messageOf(error).replace(' at line 1, column', ' at column')}`);
      isSound = false;
    }
  }
  if (session.isInComment) throw new Error('stdin: The text stops inside a comment, before its */.');
  return isSound;
}

async function runPrompt(session: Session, caches: Map<string, Cache>, io: Io): Promise<void> {
  const output = io.stdout.isTTY ? io.stdout : io.stderr;
  await print(output, [...session.describeCaches(), 'Type help for help, and exit to leave.']);
  const history = new History(io.env);
  const editor = createInterface({
    input: io.stdin,
    output,
    prompt: PROMPT,
    history: history.read(),
    historySize: HISTORY_SIZE,
    removeHistoryDuplicates: true,
    completer: (line: string) => complete(line, caches),
  });
  let running: AbortController | undefined;
  let isOpen = true;
  editor.on('close', () => (isOpen = false));
  editor.on('SIGINT', () => {
    if (running) return running.abort();
    session.abandon();
    editor.setPrompt(PROMPT);
    if (editor.line === '') output.write('\nType exit or press Ctrl+D to leave.\n');
    editor.write(null, { ctrl: true, name: 'e' });
    editor.write(null, { ctrl: true, name: 'u' });
  });
  try {
    editor.prompt();
    for await (const line of editor) {
      history.add(line);
      running = new AbortController();
      try {
        if (!(await session.run(line, running.signal))) return;
      } catch (error) {
        if (isClosedPipe(error)) throw error;
        tell(io, messageOf(error));
      }
      running = undefined;
      editor.setPrompt(session.isInComment ? ' /*> ' : PROMPT);
      if (isOpen) editor.prompt(true);
    }
    output.write('\n');
  } finally {
    editor.close();
  }
}
