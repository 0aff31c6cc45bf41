import { cite, EvaluationError } from '../errors.js';
import { Term } from '../term/term.js';
import { checkedName, termOfConstant, type Constant } from './constants.js';

/** Builds one expression, call by call. */
export class TermBuilder {
  readonly #open: { operator: string; operands: Term[] }[] = [];
  #result: Term | undefined;

  /** Starts an operation. What is added until `endOperation` are its operands. */
  beginOperation(operator: string): this {
    this.#checkRoom();
    this.#open.push({ operator: checkedName(operator, 'operator'), operands: [] });
    return this;
  }

  /** Finishes the innermost operation. */
  endOperation(): this {
    const operation = this.#open.pop();
    if (!operation) throw new EvaluationError('endOperation has no beginOperation to match');
    return this.term(Term.compound(operation.operator, operation.operands));
  }

  /** Adds a constant. */
  constant(value: Constant): this {
    return this.term(termOfConstant(value));
  }

  /** Adds a variable, named without its colon. */
  variable(name: string): this {
    return this.term(Term.variable(checkedName(name, 'variable')));
  }

  /** Adds a finished term. */
  term(term: Term): this {
    if (!(term instanceof Term)) throw new TypeError('term takes a Term: use constant for a value');
    this.#checkRoom();
    if (this.#open.length > 0) this.#open[this.#open.length - 1].operands.push(term);
    else this.#result = term;
    return this;
  }

  /** The expression. Every operation must have been ended. */
  build(): Term {
    const unfinished = this.#open.at(-1);
    if (unfinished) throw new EvaluationError(`The operation ${cite(unfinished.operator)} needs its endOperation`);
    if (!this.#result)
      throw new EvaluationError('There is nothing to build: add an operation, a constant or a variable');
    return this.#result;
  }

  #checkRoom(): void {
    if (this.#result) throw new EvaluationError('The expression is complete: more terms need an operation around them');
  }
}
