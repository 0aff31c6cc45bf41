import { cite, EvaluationError } from '../errors.js';
import { BUILT_IN_CONSTANTS, isIdentifier } from '../syntax/spelling.js';
import { Term } from '../term/term.js';

/** The values that have a term of their own in an expression. */
export type Constant = number | string | boolean | null;

export function termOfConstant(value: Constant): Term {
  if (typeof value === 'string') return Term.string(value);
  if (Number.isFinite(value)) return Term.number(value as number);
  if (value === null || typeof value === 'boolean' || typeof value === 'number') {
    return Term.identifier(value === -Infinity ? 'NegativeInfinity' : String(value));
  }
  throw new EvaluationError(`A constant must be a number, a string, a boolean or null, not of type ${typeof value}`);
}

/** The value of a string, a number or an identifier. */
export function valueOfAtom({ kind, functor }: Term): unknown {
  if (kind === 'string') return functor;
  if (kind === 'number') return Number(functor);
  if (BUILT_IN_CONSTANTS.has(functor)) return BUILT_IN_CONSTANTS.get(functor);
  throw new EvaluationError(`Unknown identifier ${cite(functor)}: a variable is written with a colon before it`);
}

export function checkedName(name: unknown, role: 'operator' | 'variable'): string {
  if (typeof name === 'string' && isIdentifier(name)) return name;
  const found = typeof name === 'string' ? cite(name) : `of type ${typeof name}`;
  throw new EvaluationError(`The ${role}'s name must be an identifier, not ${found}`);
}
