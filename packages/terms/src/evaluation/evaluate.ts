import { cite, EvaluationError } from '../errors.js';
import type { Limits } from '../limits.js';
import { checkExpansion } from '../term/expansion.js';
import type { Term } from '../term/term.js';
import { foldTerm } from '../term/traversal.js';
import { valueOfAtom } from './constants.js';
import { BUILT_IN_OPERATORS, type Operator } from './operators.js';

/** What an expression is evaluated with. */
export interface EvaluateOptions {
  /** Values by the variable's name, without its colon. A variable that is not here is null. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** More operators. One with a built-in's name takes its place. */
  readonly operators?: Readonly<Record<string, Operator>>;
  readonly limits?: Limits;
}

/** The value of an expression. A compound is an operation, whose operands are evaluated first, left to right. */
export function evaluateTerm(expression: Term, options: EvaluateOptions = {}): unknown {
  const { variables = {}, operators = {}, limits } = options;
  checkExpansion([expression], limits);
  return foldTerm<unknown>(expression, (term, operands) => {
    if (term.kind === 'list') return operands;
    if (term.kind === 'variable') return own(variables, term.functor.slice(1)) ?? null;
    if (term.kind !== 'compound') return valueOfAtom(term);
    const operator = own(operators, term.functor) ?? BUILT_IN_OPERATORS.get(term.functor);
    if (!operator) throw new EvaluationError(`Unknown operator ${cite(term.functor)}`);
    return operator(operands);
  });
}

/** Names come from the expression, so `toString` and `constructor` must find nothing. */
function own<Value>(record: Readonly<Record<string, Value>>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
