import { LimitError } from '../errors.js';
import { limitOf, type Limits } from '../limits.js';
import type { Rule } from '../term/document.js';
import type { Term } from '../term/term.js';

const STEPS_PER_INPUT_TERM = 20;
const STEPS_PER_ROUND = 100;

/** Counts the work of rewriting against its limits. */
export class Budget {
  readonly #maxDepth: number;
  readonly #growsWithInput: boolean;
  /** The limit before any root is admitted. */
  #startingSteps: number;
  #maxSteps: number;
  #steps = 0;

  constructor(limits: Limits | undefined) {
    this.#maxDepth = limitOf(limits, 'maxDepth');
    this.#maxSteps = this.#startingSteps = limitOf(limits, 'maxRewriteSteps');
    this.#growsWithInput = limits?.maxRewriteSteps === undefined;
  }

  /** Raises the default limit for a piece of input, so that a large document is not taken for a runaway. */
  admit(input: Term): void {
    if (this.#growsWithInput) this.#maxSteps += STEPS_PER_INPUT_TERM * input.size;
  }

  /** The same for a rule, whose allowance outlasts `restart`. */
  admitRule({ head, body }: Rule): void {
    const steps = this.#growsWithInput ? STEPS_PER_INPUT_TERM * (head.size + body.size) : 0;
    this.#startingSteps += steps;
    this.#maxSteps += steps;
  }

  /** The same for a round that the caller has asked for by number. */
  admitRound(): void {
    if (this.#growsWithInput) this.#maxSteps += STEPS_PER_ROUND;
  }

  restart(): void {
    this.#steps = 0;
    this.#maxSteps = this.#startingSteps;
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
