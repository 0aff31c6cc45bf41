import { digestOf, quantile, type Measurement } from './measurement.js';

/** One call, or several by name where it is not clear which is fastest: the timer tries each. */
export type Ways<Operand, Result> = Call<Operand, Result> | Record<string, Call<Operand, Result>>;
type Call<Operand, Result> = (operand: Operand) => Result;

/** Runs one batch of calls. */
type Batch = () => { millis: number; calls: number } | Promise<{ millis: number; calls: number }>;

/** Long enough that a sample pays its share of garbage collection. */
const SAMPLE_MILLIS = 25;
const LEAST_SAMPLES = 3;
const WARM_UP_SHARE = 0.5;
/** A batch this slow is timed once: checking its answers has warmed it up. */
const SLOW_BATCH_MILLIS = 2000;

/** Checks the answers of calls and finds their median time, in microseconds a call. */
export class Timer {
  /** Holds the last result, so that the compiler cannot drop the work. */
  sink: unknown;

  /** With no seconds, it only checks. */
  constructor(readonly seconds: number) {}

  /**
   * Times a call that changes nothing. `describe` gives one comparable item for each row of a result. Calls that give
   * promises are awaited one at a time.
   */
  async reads<Operand, Result>(
    operands: readonly Operand[],
    ways: Ways<Operand, Result | Promise<Result>>,
    describe: (result: Result) => readonly unknown[],
  ): Promise<Measurement> {
    const named = typeof ways === 'function' ? [[undefined, ways] as const] : Object.entries(ways);
    const trials = [];
    for (const [way, call] of named) {
      const answers = [];
      let batch = this.#batch(() => operands, call);
      for (const operand of operands) {
        const result = call(operand);
        if (result instanceof Promise) batch = this.#awaitedBatch(operands, call);
        answers.push(describe(await result));
      }
      const rows = answers.reduce((sum, answer) => sum + answer.length, 0) / operands.length;
      const time = named.length > 1 ? Math.min(await this.#sample(batch), await this.#sample(batch)) : 0;
      trials.push({ way, batch, rows, digest: digestOf(answers), time });
    }
    const [{ way, batch, rows, digest }, ...slower] = trials.sort((a, b) => a.time - b.time);
    const odd = slower.find((trial) => trial.digest !== digest);
    if (odd) throw new Error(`"${odd.way}" and "${way}" return different rows.`);
    if (rows === 0) throw new Error('No call returned a row, so there is nothing to compare.');
    return { value: await this.#median(batch), rows, digest, way };
  }

  /** Times a call that writes. Batches are made off the clock; `describe` gives the state after the first. */
  async writes<Operand, Result>(
    nextBatch: () => readonly Operand[],
    call: Call<Operand, Result>,
    describe: (batch: readonly Operand[], results: Result[]) => unknown,
  ): Promise<Measurement> {
    const first = nextBatch();
    const results = first.map((operand) => call(operand));
    const digest = digestOf(describe(first, results));
    return { value: await this.#median(this.#batch(nextBatch, call)), digest };
  }

  async #median(batch: Batch): Promise<number> {
    const millis = this.seconds * 1000;
    const start = performance.now();
    const first = await this.#sample(batch);
    if (millis === 0 || performance.now() - start > SLOW_BATCH_MILLIS) return first;
    while (performance.now() < start + millis * WARM_UP_SHARE) await this.#sample(batch);

    const samples: number[] = [];
    const end = performance.now() + millis;
    while (samples.length < LEAST_SAMPLES || performance.now() < end) samples.push(await this.#sample(batch));
    return quantile(samples, 0.5);
  }

  /** Runs whole batches only, so that slow and fast contestants are timed on the same mix of operands. */
  async #sample(batch: Batch): Promise<number> {
    if (this.seconds === 0) return 0;
    let millis = 0;
    let calls = 0;
    while (millis < SAMPLE_MILLIS) {
      const pending = batch();
      const done = pending instanceof Promise ? await pending : pending;
      millis += done.millis;
      calls += done.calls;
    }
    return (millis * 1000) / calls;
  }

  #batch<Operand>(nextBatch: () => readonly Operand[], call: Call<Operand, unknown>): Batch {
    return () => {
      const operands = nextBatch();
      const start = performance.now();
      for (let index = 0; index < operands.length; index++) this.sink = call(operands[index]);
      return { millis: performance.now() - start, calls: operands.length };
    };
  }

  #awaitedBatch<Operand>(operands: readonly Operand[], call: Call<Operand, unknown>): Batch {
    return async () => {
      const start = performance.now();
      for (const operand of operands) this.sink = await call(operand);
      return { millis: performance.now() - start, calls: operands.length };
    };
  }
}
