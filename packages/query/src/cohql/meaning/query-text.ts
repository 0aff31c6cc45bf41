import { describeValue, isObject } from '@trl/extractors';
import type { ParseError, Term } from '@trl/terms';
import { Budget } from '../../budget.js';
import type { TrustOptions } from '../../trust.js';
import { CohqlParser } from '../syntax/parser.js';

/** The values that a query refers to: an array for `?1`, `?2` and so on, or an object for `:name`. */
export type Bindings = readonly unknown[] | object;

/** One CohQL text with what came with it: its bindings, how far it is trusted, and the time that it has. */
export class QueryText {
  readonly budget: Budget;
  readonly parser: CohqlParser;
  /** Counts one step of the work on the text, and throws if its time is up. */
  readonly tick: () => void;
  readonly #bindings: Bindings;
  readonly #used = new Map<string, unknown>();

  constructor(
    text: string,
    bindings: Bindings | null | undefined,
    options: TrustOptions,
    tick = (): void => undefined,
  ) {
    if (bindings != null && !isObject(bindings)) {
      throw new TypeError(`Bindings are an array or an object, but got ${describeValue(bindings)}.`);
    }
    this.budget = new Budget(text, options);
    this.parser = new CohqlParser(text, this.budget.limits, tick);
    this.tick = tick;
    this.#bindings = bindings ?? [];
  }

  /** An error to throw, placed where `term` stands. */
  fault(problem: string, term: Term): ParseError {
    return this.parser.error(problem, term);
  }

  /** Runs `work`, and blames `term` if the engine refuses what it is given. */
  blaming<T>(term: Term, work: () => T): T {
    try {
      return work();
    } catch (cause) {
      throw this.blame(term, cause);
    }
  }

  /** What to throw for `cause`: a fault of `term` if it is such a refusal, and otherwise itself. */
  blame(term: Term, cause: unknown): unknown {
    if (!(cause instanceof TypeError || cause instanceof RangeError)) return cause;
    return Object.assign(this.fault(cause.message.replace(/\.$/, ''), term), { cause });
  }

  /** The value of a `binding(…)` term. */
  bound(term: Term): unknown {
    const [id] = term.children;
    const spelling = `${id.isNumber() ? '?' : ':'}${id.functor}`;
    if (this.#used.has(spelling)) {
      // The caller chose how large the value is, but the text chooses how often it is used.
      this.blaming(term, () => this.budget.spend(this.#used.get(spelling)));
    } else {
      const name = id.isNumber() ? Number(id.functor) - 1 : id.functor;
      if (Array.isArray(this.#bindings) !== id.isNumber() || !Object.hasOwn(this.#bindings, name)) {
        const source = id.isNumber() ? 'an array' : 'an object';
        throw this.fault(`There is no binding for ${describeValue(spelling)}, which is read from ${source}`, term);
      }
      const value = (this.#bindings as Record<string, unknown>)[name] ?? null;
      this.#used.set(spelling, isIterator(value) ? [...value] : value);
    }
    return this.#used.get(spelling);
  }
}

/** An iterator gives its values only once, and a text may use a binding twice. */
function isIterator(value: unknown): value is Iterable<unknown> {
  return (
    isObject(value) && Symbol.iterator in value && typeof (value as Partial<Iterator<unknown>>).next === 'function'
  );
}
