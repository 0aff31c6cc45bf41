import { describeValue, isObject } from '@trl/extractors';
import type { ParseError, Term } from '@trl/terms';
import { Budget } from '../../budget.js';
import { CohqlParser } from '../syntax/parser.js';
import type { Call } from './call.js';

/** A place where the text uses a binding. */
interface Use {
  readonly term: Term;
  readonly spelling: string;
  /** An index in an array, or a name in an object. */
  readonly name: number | string;
  readonly slot: number;
}

/** One CohQL text while its meaning is worked out. Afterwards it binds the values of each call, and places faults. */
export class QueryText {
  /** Checks the text itself. What a call binds is paid for from the budget of that call. */
  readonly budget: Budget;
  readonly parser: CohqlParser;
  /** Counts one step of preparing the text, and throws if the time is up. A meaning counts on its call's time instead. */
  readonly tick: () => void;
  readonly #uses: Use[] = [];
  readonly #slots = new Map<string, number>();

  /** Keeps nothing of what the call binds. */
  constructor(source: string, { budget, time }: Call) {
    this.budget = new Budget(source, {
      trusted: budget.isTrusted,
      limits: { maxStatementLength: Infinity, ...budget.limits },
    });
    this.tick = () => time.tick();
    this.parser = new CohqlParser(source, this.budget.limits, this.tick);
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

  /** Where among its `values` a call will have that of a `binding(…)` term. */
  slotOf(term: Term): number {
    const [id] = term.children;
    const spelling = `${id.isNumber() ? '?' : ':'}${id.functor}`;
    const slot = this.#slots.get(spelling) ?? this.#slots.size;
    this.#slots.set(spelling, slot);
    this.#uses.push({ term, spelling, name: id.isNumber() ? Number(id.functor) - 1 : id.functor, slot });
    return slot;
  }

  /** Fills in the `values` of `call`. */
  bind({ bindings, values, budget, time }: Call): void {
    for (const { term, spelling, name, slot } of this.#uses) {
      time.check();
      if (slot < values.length) {
        // The caller chose how large the value is, but the text chooses how often it is used.
        this.blaming(term, () => budget.spend(values[slot]));
      } else if (Array.isArray(bindings) === (typeof name === 'number') && Object.hasOwn(bindings, name)) {
        const value = (bindings as Record<string, unknown>)[name] ?? null;
        values.push(isIterator(value) ? [...value] : value);
      } else {
        const source = typeof name === 'number' ? 'an array' : 'an object';
        throw this.fault(`There is no binding for ${describeValue(spelling)}, which is read from ${source}`, term);
      }
    }
  }
}

/** An iterator gives its values only once, and a text may use a binding twice. */
function isIterator(value: unknown): value is Iterable<unknown> {
  return (
    isObject(value) && Symbol.iterator in value && typeof (value as Partial<Iterator<unknown>>).next === 'function'
  );
}
