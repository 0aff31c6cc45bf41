import { LimitError } from '../errors.js';
import { limitOf, type Limits } from '../limits.js';
import type { Term } from '../term/term.js';

const STEPS_PER_INPUT_TERM = 20;

/** Counts the work of rewriting against its limits. */
export class Budget {
  readonly #maxDepth: number;
  readonly #growsWithInput: boolean;
  #maxSteps: number;
  #steps = 0;

  constructor(limits: Limits | undefined) {
    this.#maxDepth = limitOf(limits, 'maxDepth');
    this.#maxSteps = limitOf(limits, 'maxRewriteSteps');
    this.#growsWithInput = limits?.maxRewriteSteps === undefined;
  }

  /** Raises the default limit for a piece of input, so that a large document is not taken for a runaway. */
  admit(input: Term): void {
    if (this.#growsWithInput) this.#maxSteps += STEPS_PER_INPUT_TERM * input.size;
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > this.#maxSteps) {
      throw new LimitError('Rewriting does not come to an end in time', 'maxRewriteSteps', this.#maxSteps);
    }
  }

  /** Pays for a result by its printed size: sharing makes a huge term cheap to build, but not to use. */
  spendOnResult(result: Term, sizeAlreadyPaid: number): void {
    if (result.depth > this.#maxDepth) {
      throw new LimitError('Rewriting nests a term too deeply', 'maxDepth', this.#maxDepth);
    }
    this.spend(Math.max(0, result.size - sizeAlreadyPaid));
  }
}
