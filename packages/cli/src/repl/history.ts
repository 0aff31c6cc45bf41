import { appendFileSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;

/** The lines typed at the prompt, kept in a file. The prompt works just as well where there can be no such file. */
export class History {
  readonly #path: string;

  constructor(env: NodeJS.ProcessEnv) {
    this.#path = env.TRL_HISTORY ?? join(homedir(), '.trl_history');
  }

  /** The newest first. */
  read(): string[] {
    try {
      return readFileSync(this.#path, 'utf8').split('\n').filter(Boolean).slice(-HISTORY_SIZE).reverse();
    } catch {
      return [];
    }
  }

  /** Appends, so that prompts that are open at once do not lose each other's lines. */
  add(line: string): void {
    try {
      if (line.trim() !== '') appendFileSync(this.#path, `${line}\n`, { mode: 0o600 });
    } catch {
      return;
    }
  }
}
