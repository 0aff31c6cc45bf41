import { EvaluationError } from '../errors.js';

/** Computes an operation's value from the values of its operands. */
export type Operator = {
  // A method, so that an operator may declare the narrower operands that it expects.
  apply(operands: unknown[]): unknown;
}['apply'];

type Arity = 'one operand' | 'two operands' | 'one or more operands' | 'two or more operands';

const FITS: Record<Arity, (count: number) => boolean> = {
  'one operand': (count) => count === 1,
  'two operands': (count) => count === 2,
  'one or more operands': (count) => count >= 1,
  'two or more operands': (count) => count >= 2,
};

function operator(name: string, arity: Arity, apply: Operator): [string, Operator] {
  const checked: Operator = (operands) => {
    if (!FITS[arity](operands.length)) throw new EvaluationError(`'${name}' takes ${arity}, not ${operands.length}`);
    return apply(operands);
  };
  return [name, checked];
}

function numeric(name: string, arity: Arity, apply: (operands: number[]) => unknown): [string, Operator] {
  return operator(name, arity, (operands) => {
    const wrong = operands.findIndex((operand) => typeof operand !== 'number');
    if (wrong < 0) return apply(operands as number[]);
    const type = operands[wrong] === null ? 'null' : `of type ${typeof operands[wrong]}`;
    throw new EvaluationError(`'${name}' takes numbers, but operand ${wrong + 1} is ${type}`);
  });
}

function arithmetic(name: string, step: (a: number, b: number) => number): [string, Operator] {
  return numeric(name, 'two or more operands', (numbers) => numbers.reduce((a, b) => step(a, b)));
}

function comparison(name: string, holds: (a: number, b: number) => boolean): [string, Operator] {
  return numeric(name, 'two operands', ([a, b]) => holds(a, b));
}

/** Goes by the tag, so that a Date of another realm is one too. */
function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** Dates are equal by their time, arrays by their items, and anything else only to itself. */
function areEqual(first: unknown, second: unknown): boolean {
  const compared = new Map<unknown, Set<unknown>>();
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a === b || Object.is(a, b) || compared.get(a)?.has(b)) continue;
    if (isDate(a) && isDate(b)) pending.push([a.getTime(), b.getTime()]);
    else if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
      compared.set(a, (compared.get(a) ?? new Set()).add(b));
      for (let i = 0; i < a.length; i++) pending.push([a[i], b[i]]);
    } else return false;
  }
  return true;
}

export const BUILT_IN_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  arithmetic('add', (a, b) => a + b),
  arithmetic('subtract', (a, b) => a - b),
  arithmetic('multiply', (a, b) => a * b),
  arithmetic('divide', (a, b) => a / b),
  comparison('greaterThan', (a, b) => a > b),
  comparison('greaterThanOrEqual', (a, b) => a >= b),
  comparison('lessThan', (a, b) => a < b),
  comparison('lessThanOrEqual', (a, b) => a <= b),
  operator('equals', 'one or more operands', (values) => values.every((value) => areEqual(values[0], value))),
  operator('and', 'one or more operands', (values) => values.every((value) => value === true)),
  operator('or', 'one or more operands', (values) => values.includes(true)),
  operator('not', 'one operand', ([value]) => value === false),
]);
