import type { Readable, Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { escapeControls } from './output/escape.js';

const BATCH_LENGTH = 65_536;

/** A stream that may be a terminal. */
export type Output = Writable & { readonly isTTY?: boolean; readonly columns?: number };

/** What the command uses of its process. */
export interface Io {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: NodeJS.ProcessEnv;
}

/** Writes lines no faster than they are taken, until `signal` says to stop. */
export async function print(output: Output, lines: readonly string[], signal?: AbortSignal): Promise<void> {
  for (let next = 0; next < lines.length && !signal?.aborted;) {
    let batch = '';
    while (next < lines.length && batch.length < BATCH_LENGTH) batch += `${lines[next++]}\n`;
    await new Promise<void>((resolve, reject) => output.write(batch, (error) => (error ? reject(error) : resolve())));
    // Writing to a terminal blocks, so without this no key press would be seen.
    if (signal) await setImmediate();
  }
}

/** Tells the user of an error or a warning, which may quote the data. */
export function tell({ stderr }: Io, message: string): void {
  stderr.write(`trl: ${message.split('\n').map(escapeControls).join('\n')}\n`);
}
