import { cite, EvaluationError, LimitError } from '../errors.js';
import { limitOf, type Limits } from '../limits.js';
import { checkExpansion } from '../term/expansion.js';
import { Term } from '../term/term.js';
import { foldTerm } from '../term/traversal.js';
import { checkedName, termOfConstant, valueOfAtom, type Constant } from './constants.js';

/** An expression in the JSON form of the Java library composite-terms. */
export type TermJson =
  | { readonly type: 'operation'; readonly operator: string; readonly operands: readonly TermJson[] }
  | { readonly type: 'constant'; readonly datatype: string; readonly value: unknown }
  | { readonly type: 'variable'; readonly name: string };

/** How the constants of one more datatype become terms, and JSON again. */
export interface Datatype {
  /** The term for a constant's JSON value. */
  toTerm(value: unknown): Term;
  /** The JSON value for a term of this datatype, and `undefined` for any other term. */
  fromTerm(term: Term): unknown;
}

/** How expressions are converted to and from JSON. */
export interface TermJsonOptions {
  /** The datatypes beyond `number`, `string` and `boolean`, by name. */
  readonly datatypes?: Readonly<Record<string, Datatype>>;
  readonly limits?: Limits;
}

const isPlainDatatype = (name: string): boolean => name === 'number' || name === 'string' || name === 'boolean';

/** The expression that a JSON value describes. Pass the parsed value, or its text. */
export function termFromJson(json: unknown, { datatypes = {}, limits }: TermJsonOptions = {}): Term {
  const maxDepth = limitOf(limits, 'maxDepth');
  const open: { source: object; operator: string; operands: unknown[]; terms: Term[] }[] = [];
  // A value that did not come from JSON text may hold one operation in many places. Null marks one that is open.
  const converted = new Map<object, Term | null>();
  let next = typeof json === 'string' ? parseJson(json) : json;
  for (;;) {
    const node = Object(next) as Record<string, unknown>;
    let term = converted.get(node);
    if (term === null) throw new EvaluationError('An operation is among its own operands');
    if (!term && node.type === 'operation') {
      const operator = checkedName(node.operator, 'operator');
      if (!Array.isArray(node.operands)) throw new EvaluationError(`${cite(operator)} needs an array of operands`);
      open.push({ source: node, operator, operands: node.operands, terms: [] });
      converted.set(node, null);
    } else {
      term ??= leafFromJson(node, datatypes);
    }
    if (open.length + (term?.depth ?? 0) > maxDepth) {
      throw new LimitError('Operations nest too deeply', 'maxDepth', maxDepth);
    }
    for (;;) {
      if (open.length === 0) return term!;
      const { source, operator, operands, terms } = open[open.length - 1];
      if (term) terms.push(term);
      next = operands[terms.length];
      if (terms.length < operands.length) break;
      open.pop();
      term = Term.compound(operator, terms);
      converted.set(source, term);
    }
  }
}

/** The JSON value for an expression. */
export function termToJson(expression: Term, { datatypes = {}, limits }: TermJsonOptions = {}): TermJson {
  checkExpansion([expression], limits);
  const registered = Object.entries(datatypes);
  return foldTerm<TermJson>(expression, plainToJson, (term) => {
    for (const [datatype, conversion] of registered) {
      const value = conversion.fromTerm(term);
      if (value !== undefined) return { type: 'constant', datatype, value };
    }
    return undefined;
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new EvaluationError(`The expression ${cite(text)} is not JSON`, { cause });
  }
}

function leafFromJson(node: Record<string, unknown>, datatypes: Readonly<Record<string, Datatype>>): Term {
  const { type, name, datatype, value } = node;
  if (type === 'variable') return Term.variable(checkedName(name, 'variable'));
  if (type !== 'constant') {
    const found = typeof type === 'string' ? `, not ${cite(type)}` : '';
    throw new EvaluationError(`An expression needs the type 'operation', 'constant' or 'variable'${found}`);
  }
  if (typeof datatype !== 'string') throw new EvaluationError('A constant needs a datatype');
  if (Object.hasOwn(datatypes, datatype)) {
    const term: unknown = datatypes[datatype].toTerm(value);
    if (term instanceof Term) return term;
    throw new TypeError(`toTerm of the datatype ${cite(datatype)} must return a term`);
  }
  if (!isPlainDatatype(datatype)) throw new EvaluationError(`Unknown datatype ${cite(datatype)}: add it to datatypes`);
  if (typeof value !== datatype)
    throw new EvaluationError(`A ${datatype} constant has a value of type ${typeof value}`);
  return termOfConstant(value as Constant);
}

function plainToJson(term: Term, operands: TermJson[]): TermJson {
  if (term.kind === 'variable') return { type: 'variable', name: term.functor.slice(1) };
  if (term.kind === 'compound' && !term.members) return { type: 'operation', operator: term.functor, operands };
  const value = term.isAtom() ? valueOfAtom(term) : undefined;
  const isWritable = typeof value === 'number' ? Number.isFinite(value) : isPlainDatatype(typeof value);
  if (isWritable) return { type: 'constant', datatype: typeof value, value };
  throw new EvaluationError(`${cite(term.fullFormString())} has no JSON form: add a datatype for it`);
}
