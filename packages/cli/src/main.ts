import { parseCommand, type Command } from './arguments.js';
import { UsageError, concerning, isClosedPipe, messageOf } from './errors.js';
import { HELP, version } from './help.js';
import { loadCaches } from './input/caches.js';
import { readDataFile } from './input/data-file.js';
import { print, tell, type Io } from './io.js';
import { printData, printResult } from './output/results.js';
import { runRepl } from './repl/repl.js';
import { runStatement } from './statement.js';

/** Runs the command, and gives its exit code: 1 for a fault in the data or a statement, 2 for one in `args`. */
export async function main(args: readonly string[], io: Io): Promise<number> {
  try {
    return (await run(parseCommand(args), io)) ? 0 : 1;
  } catch (error) {
    if (isClosedPipe(error)) return 0;
    const isUsage = error instanceof UsageError;
    tell(io, messageOf(error) + (isUsage ? ' See trl --help.' : ''));
    return isUsage ? 2 : 1;
  }
}

async function run(command: Command, io: Io): Promise<boolean> {
  switch (command.kind) {
    case 'help':
    case 'version':
      await print(io.stdout, [command.kind === 'help' ? HELP : version()]);
      return true;
    case 'query': {
      const caches = await loadCaches(command.files, command, io);
      await printResult(runStatement(caches, command.statement, io).result, command.format, io);
      return true;
    }
    case 'repl':
      return runRepl(await loadCaches(command.files, command, io), command.format, io);
    case 'convert': {
      const data = await concerning(command.file, () => readDataFile(command.file, command, io));
      if (data.leftOut?.length) tell(io, `warning: Only values are converted, not ${data.leftOut.join(', nor ')}.`);
      await printData(data.isOneValue ? data.rows[0] : data.rows, command.to, io);
      return true;
    }
  }
}
