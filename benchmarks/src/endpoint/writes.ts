import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import type { City } from '../../../docs/examples/service/city.js';
import { pick, seededRandom } from '../data/random.js';

const WRITES_A_SECOND = 100;

/** Gives a function that commits one change of a random city's population. */
export function writer(database: Client, cities: readonly City[]): () => Promise<unknown> {
  const random = seededRandom(18);
  return () =>
    database.query({
      name: 'write',
      text: 'UPDATE cities SET population = $1 WHERE id = $2',
      values: [pick(cities, random).population + 1, pick(cities, random).id],
    });
}

/** Writes at a steady rate for as long as `work` takes, catching up after any delay. */
export async function whileWriting<Result>(write: () => Promise<unknown>, work: Promise<Result>): Promise<Result> {
  let isDone = false;
  async function keepWriting(): Promise<void> {
    for (let due = performance.now(); !isDone; due += 1000 / WRITES_A_SECOND) {
      await write();
      if (due > performance.now()) await sleep(due - performance.now());
    }
  }
  const [result] = await Promise.all([work.finally(() => (isDone = true)), keepWriting()]);
  return result;
}
