import { createHash } from 'node:crypto';

/** What one contestant reached on one workload. */
export interface Measurement {
  /** In the workload's unit. Less is better. */
  value: number;
  /** How many rows a call returned or loaded, on average. */
  rows?: number;
  /** A hash of the answers, which every contestant that gives one must share. */
  digest?: string;
  /** The fastest of the calls that the contestant offered. */
  way?: string;
}

/** A short hash of anything that JSON can write. */
export function digestOf(answers: unknown): string {
  return createHash('sha256').update(JSON.stringify(answers)).digest('hex').slice(0, 16);
}

/** The sample that `fraction` of the samples do not exceed. */
export function quantile(samples: readonly number[], fraction: number): number {
  return quantileOf(
    samples.toSorted((a, b) => a - b),
    fraction,
  );
}

/** The same, of items that are already in order. */
export function quantileOf<Item>(sorted: readonly Item[], fraction: number): Item {
  return sorted[Math.ceil(fraction * sorted.length) - 1];
}
