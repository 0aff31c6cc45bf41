import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { arch, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import type { Measurement } from '../measure/measurement.js';
import { RESULTS_FOLDER } from '../results-folder.js';

/** Says which measurement. */
export interface Slot {
  workload: string;
  contestant: string;
  scale: number;
}

export type Result = Slot & Measurement;

/** The median of the rounds of one measurement. They must all have given the same answers. */
export function medianOf(rounds: readonly Result[]): Result {
  if (rounds.some(({ digest }) => digest !== rounds[0].digest))
    throw new Error(`The answers of ${keyOf(rounds[0])} vary.`);
  return rounds.toSorted((a, b) => a.value - b.value)[rounds.length >> 1];
}

const FILE = join(RESULTS_FOLDER, 'latest.json');

/** The hardware and runtime, in a line. */
export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${cpus()[0].model.trim()}, ${cpus().length} cores, ${memory}, ${type()} ${arch()}, Node ${process.versions.node}`;
}

/** The same for the same slot. */
export const keyOf = ({ workload, contestant, scale }: Slot) => `${workload} ${contestant} ${scale}`;

/** The latest result for each slot. */
export class Results {
  readonly #results = new Map<string, Result>();

  /** Starts from the saved results, unless another machine made them. */
  static load(): Results {
    const results = new Results();
    if (!existsSync(FILE)) return results;
    const saved = JSON.parse(readFileSync(FILE, 'utf8')) as { machine: string; results: Result[] };
    if (saved.machine === describeMachine()) saved.results.forEach((result) => results.set(result));
    return results;
  }

  [Symbol.iterator](): Iterator<Result> {
    return this.#results.values();
  }

  get(slot: Slot): Result | undefined {
    return this.#results.get(keyOf(slot));
  }

  set(result: Result): void {
    this.#results.set(keyOf(result), result);
  }

  delete(slot: Slot): void {
    this.#results.delete(keyOf(slot));
  }

  /** Every contestant's result on one workload. */
  on(workload: string, scale: number): Result[] {
    return [...this.#results.values()].filter((result) => result.workload === workload && result.scale === scale);
  }

  save(): void {
    writeFileSync(FILE, JSON.stringify({ machine: describeMachine(), results: [...this.#results.values()] }, null, 1));
  }
}
