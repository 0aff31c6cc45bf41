import { getSystemErrorMap } from 'node:util';
import { LimitError } from '@trl/terms';
import { escapeControls } from './output/escape.js';

/** A command line that makes no sense, as opposed to a fault in the data or the statement. */
export class UsageError extends Error {}

/** What was thrown, in words that suit a user of the command. */
export function messageOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  // Its advice is about an option of the library.
  if (thrown instanceof LimitError) return thrown.message.replace(/ Raise it .*/, '');
  const { errno } = thrown as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? thrown.message;
}

/** Runs `work`, and names the file in any error. */
export async function concerning<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new Error(`${nameOfFile(path)}: ${messageOf(cause)}`, { cause });
  }
}

/** A path as messages give it. */
export function nameOfFile(path: string): string {
  return path === '-' ? 'stdin' : escapeControls(path);
}

/** Whether the reader of the output has gone, as `head` does. */
export function isClosedPipe(thrown: unknown): boolean {
  return (thrown as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}
