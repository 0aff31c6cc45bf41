import type { Cache } from '@trl/cache';
import { execute, parseQuery, quoteName, type StatementResult } from '@trl/query';
import { ParseError } from '@trl/terms';
import { doubtsAbout } from './doubts/doubts.js';
import { tell, type Io } from './io.js';

/** Whoever types a statement owns the process. */
const TRUSTED = { trusted: true };

/** Runs a statement, and warns of what in it is likely a slip. The time is that of the statement alone. */
export function runStatement(
  caches: ReadonlyMap<string, Cache>,
  text: string,
  io: Io,
): { result: StatementResult; millis: number } {
  // Beforehand, since a write may take away the rows that show it.
  const doubts = doubtsIfSound(caches, text);
  try {
    const start = performance.now();
    const result = execute(caches, text, null, TRUSTED);
    const millis = performance.now() - start;
    for (const doubt of doubts) tell(io, `warning: ${doubt}`);
    return { result, millis };
  } catch (cause) {
    if (!(cause instanceof ParseError && cause.message.startsWith('There is no cache named'))) throw cause;
    // How a file's name has to be spelled is not obvious.
    const names = Array.from(caches.keys(), quoteName).join(', ') || 'none';
    throw new Error(`${cause.message}\nThe caches are: ${names}`, { cause });
  }
}

/** A fault is left for `execute` to name, since `parseQuery` would take a misspelt statement for a condition. */
function doubtsIfSound(caches: ReadonlyMap<string, Cache>, text: string): string[] {
  try {
    return doubtsAbout(parseQuery(text, TRUSTED), caches);
  } catch (error) {
    if (error instanceof ParseError) return [];
    throw error;
  }
}
