import { Doubles, forEachSpan, type Column, type Sieve, type Slots } from '@trl/index';
import type { Row, RowOrder } from './row-order.js';

/**
 * Rules out, from a column of doubles alone, the slots that cannot be among the first of an order. Each slot gets a
 * score that rises along the order, and those that score worse than enough others are dropped.
 */
export class Cutoff {
  readonly #doubles: Float64Array;
  readonly #sign: number;
  readonly #nullScore: number;
  /** The anchor's score. Slots that tie with it may lie on either side of it, so they are kept but not counted. */
  readonly #least: number;
  /** The best scores so far, as a heap with the worst on top. It starts full of infinities. */
  readonly #best: number[];

  /** Undefined unless `column`, which holds the order's leading values, allows a cutoff. */
  static of(column: Column | undefined, order: RowOrder, count: number, after?: Row): Cutoff | undefined {
    const form = column?.form;
    if (!(form instanceof Doubles) || order.levels[0].comparator || count < 1 || count >= column!.length)
      return undefined;
    const anchor = after && form.doubleOf(after.first);
    return Number.isNaN(anchor) ? undefined : new Cutoff(form.doubles, order, count, anchor);
  }

  private constructor(doubles: Float64Array, { levels: [lead] }: RowOrder, count: number, anchor: number | undefined) {
    this.#doubles = doubles;
    this.#sign = lead.isDescending ? -1 : 1;
    this.#nullScore = lead.isDescending === lead.movesNulls ? -Infinity : Infinity;
    this.#least = anchor === undefined ? -Infinity : anchor * this.#sign;
    this.#best = new Array<number>(count).fill(Infinity);
  }

  /** Keeps the slots that are good enough by those seen so far. Each slot may be shown once. */
  readonly sieve: Sieve = (slots, from, to, kept, count) => {
    const doubles = this.#doubles;
    const sign = this.#sign;
    const least = this.#least;
    let worst = this.#best[0];
    for (let i = from; i < to; i++) {
      let score = doubles[slots[i]] * sign;
      if (score > worst) continue;
      if (score !== score) score = this.#nullScore;
      if (score > worst || score < least) continue;
      kept[count++] = slots[i];
      if (score < worst && score > least) worst = this.#replaceWorst(score);
    }
    return count;
  };

  /** Visits those of the slots that `sieve` kept which are still good enough, now that it has seen them all. */
  forEachFinalist(kept: Slots, visit: (slot: number) => void): void {
    forEachSpan(kept, (slots, from, to) => {
      for (let i = from; i < to; i++) {
        const score = this.#doubles[slots[i]] * this.#sign;
        if ((score === score ? score : this.#nullScore) <= this.#best[0]) visit(slots[i]);
      }
    });
  }

  /** Returns the new worst. */
  #replaceWorst(score: number): number {
    const heap = this.#best;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= score) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = score;
    return heap[0];
  }
}
