import { digestOf, quantile, type Measurement } from './measurement.js';

/** One call, or several by name where it is not clear which is fastest: the timer tries each. */
export type Ways<Operand, Result> = Call<Operand, Result> | Record<string, Call<Operand, Result>>;
type Call<Operand, Result> = (operand: Operand) => Result;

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
  readonly #millis: number;

  constructor(seconds: number) {
    this.#millis = seconds * 1000;
  }

  /** Times a call that changes nothing. `describe` gives one comparable item for each row of a result. */
  reads<Operand, Result>(
    operands: readonly Operand[],
    ways: Ways<Operand, Result>,
    describe: (result: Result) => readonly unknown[],
  ): Measurement {
    const named = typeof ways === 'function' ? [[undefined, ways] as const] : Object.entries(ways);
    const trials = named.map(([way, call]) => {
      const answers = operands.map((operand) => describe(call(operand)));
      const rows = answers.reduce((sum, answer) => sum + answer.length, 0) / operands.length;
      const sample = () => this.#sample(() => operands, call);
      return { way, call, rows, digest: digestOf(answers), time: named.length > 1 ? Math.min(sample(), sample()) : 0 };
    });
    const [{ way, call, rows, digest }, ...slower] = trials.sort((a, b) => a.time - b.time);
    const odd = slower.find((trial) => trial.digest !== digest);
    if (odd) throw new Error(`"${odd.way}" and "${way}" return different rows.`);
    if (rows === 0) throw new Error('No call returned a row, so there is nothing to compare.');
    return { value: this.#median(() => operands, call), rows, digest, way };
  }

  /** Times a call that writes. Batches are made off the clock; `describe` gives the state after the first. */
  writes<Operand, Result>(
    nextBatch: () => readonly Operand[],
    call: Call<Operand, Result>,
    describe: (batch: readonly Operand[], results: Result[]) => unknown,
  ): Measurement {
    const first = nextBatch();
    const results = first.map((operand) => call(operand));
    const digest = digestOf(describe(first, results));
    return { value: this.#median(nextBatch, call), digest };
  }

  #median<Operand>(nextBatch: () => readonly Operand[], call: Call<Operand, unknown>): number {
    const start = performance.now();
    const first = this.#sample(nextBatch, call);
    if (performance.now() - start > SLOW_BATCH_MILLIS) return first;
    while (performance.now() < start + this.#millis * WARM_UP_SHARE) this.#sample(nextBatch, call);

    const samples: number[] = [];
    const end = performance.now() + this.#millis;
    while (samples.length < LEAST_SAMPLES || performance.now() < end) samples.push(this.#sample(nextBatch, call));
    return quantile(samples, 0.5);
  }

  /** Runs whole batches only, so that slow and fast contestants are timed on the same mix of operands. */
  #sample<Operand>(nextBatch: () => readonly Operand[], call: Call<Operand, unknown>): number {
    let millis = 0;
    let calls = 0;
    while (millis < SAMPLE_MILLIS) {
      const batch = nextBatch();
      const start = performance.now();
      for (let index = 0; index < batch.length; index++) this.sink = call(batch[index]);
      millis += performance.now() - start;
      calls += batch.length;
    }
    return (millis * 1000) / calls;
  }
}
