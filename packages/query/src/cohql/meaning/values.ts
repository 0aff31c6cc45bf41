import { describeValue, type Entry } from '@trl/extractors';
import { SerializationError, deserialize, type Term } from '@trl/terms';
import { calculate, isArithmetic } from './arithmetic.js';
import type { Call } from './call.js';
import type { QueryText } from './query-text.js';
import { isAggregate, isPath, type Scope } from './scope.js';

/** Works out a value for an entry. Arrays, objects and Dates are made afresh, so that no two calls share one. */
export type Formula = (call: Call, entry: Entry) => unknown;

/** Works out a value that does not depend on the data. */
export type Constant = (call: Call) => unknown;

const CONSTANTS: Readonly<Record<string, unknown>> = { true: true, false: false, null: null, NaN, Infinity };

/** Whether `term` stands for something that is read from the data. */
export function isProperty(term: Term): boolean {
  return isPath(term) || isAggregate(term);
}

export function isBinding(term: Term): boolean {
  return term.kind === 'compound' && term.functor === 'binding';
}

/** The value of a term that must not read the data. */
export function constantOf(term: Term, text: QueryText): Constant {
  const extractorOf = (property: Term): never => {
    throw text.fault(
      'Expected a literal or a binding but found a property: only update can work out a value from one',
      property,
    );
  };
  return formulaOf(term, { text, extractorOf }) as Constant;
}

export function formulaOf(term: Term, scope: Scope): Formula {
  scope.text.budget.checkDepth(term.depth, 'A value');
  return compile(term, scope);
}

function compile(term: Term, scope: Scope): Formula {
  const { text } = scope;
  text.tick();
  if (isProperty(term)) {
    const extractor = scope.extractorOf(term);
    return (_call, entry) => extractor.extractFromEntry(entry);
  }
  if (term.isAtom()) {
    const value = atomOf(term, text);
    return () => value;
  }
  if (isBinding(term)) {
    const slot = text.slotOf(term);
    return (call) => call.values[slot];
  }
  if (term.functor === 'date' && term.children[0].isAtom()) {
    const time = text.blaming(term, () => dateOf(atomOf(term.children[0], text))).getTime();
    return () => new Date(time);
  }
  const combine = combinerOf(term);
  if (!combine) throw text.fault('Expected a value but found a condition', term);
  const parts = term.children.map((child) => compile(child, scope));
  return (call, entry) => {
    call.time.tick();
    const values = parts.map((part) => part(call, entry));
    return text.blaming(term, () => combine(values));
  };
}

function combinerOf({ kind, functor, members }: Term): ((values: unknown[]) => unknown) | undefined {
  if (kind === 'list') return (values) => values;
  if (members) return (values) => Object.fromEntries(members.map((name, i) => [name, values[i]]));
  if (functor === 'date') return ([text]) => dateOf(text);
  return isArithmetic(functor) ? ([left, right]) => calculate(functor, left, right) : undefined;
}

function atomOf(term: Term, text: QueryText): unknown {
  const { kind, functor } = term;
  if (kind !== 'number') return kind === 'string' ? functor : CONSTANTS[functor];
  const number = Number(functor);
  if (Number.isSafeInteger(number) || /[.e]/i.test(functor)) return number;
  const integer = BigInt(functor);
  text.blaming(term, () => text.budget.inspect([integer]));
  return integer;
}

/** TRL's dates are CohQL's, so the serializer reads them. */
function dateOf(text: unknown): Date {
  try {
    if (typeof text === 'string') return deserialize<Date>(`root: date(${JSON.stringify(text)});`);
  } catch (error) {
    if (!(error instanceof SerializationError)) throw error;
  }
  throw new RangeError(`Expected an ISO 8601 date, or a date and time with its zone, but got ${describeValue(text)}`);
}
