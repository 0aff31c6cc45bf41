import { LimitError, type ParseError } from '../errors.js';
import { isIdentifier } from '../syntax/spelling.js';
import { Term } from '../term/term.js';
import type { OPScanner, OPToken } from './op-scanner.js';
import type { IdentifierToken, LiteralToken, Token } from './tokens.js';

/** What an `OPParser` makes of operands. */
export interface OPParserOptions {
  /** Reads a literal, or a name that is not in the table, which is already consumed. Nothing asks for the default. */
  readonly operand?: (parser: OPParser, token: LiteralToken | IdentifierToken) => Term | undefined;
}

/**
 * A Pratt parser from tokens to terms. By default a literal is a string or a number, a word is an identifier, `f(a, b)`
 * is a compound, `(a)` is `a`, any other nest is a list, and a name that is no TRL identifier is `name("…")`.
 */
export class OPParser {
  readonly scanner: OPScanner;
  readonly #operand: OPParserOptions['operand'];
  readonly #tokens = new Map<Term, Token>();
  #depth = 0;
  #enclosingPower = -1;

  constructor(scanner: OPScanner, { operand }: OPParserOptions = {}) {
    this.scanner = scanner;
    this.#operand = operand;
  }

  /** Reads the whole text as one expression. */
  parse(): Term {
    const term = this.expression();
    if (!this.scanner.isEnd()) throw this.scanner.expected('an operator or the end of the text');
    return term;
  }

  /** Reads an expression, as far as the first operator that binds no tighter than `power`. */
  expression(power = 0): Term {
    const { maxDepth } = this.scanner;
    const [depth, enclosingPower] = [this.#depth, this.#enclosingPower];
    // Going on to a tighter operator is not nesting: the table bounds how often that can happen in a row.
    if (power <= enclosingPower && depth >= maxDepth) {
      throw new LimitError('The expression nests too deeply', 'maxDepth', maxDepth);
    }
    if (power <= enclosingPower) this.#depth++;
    this.#enclosingPower = power;
    try {
      return this.#operations(power);
    } catch (error) {
      // How much stack a level takes is up to the table's own functions, so the limit alone cannot rule this out.
      if (enclosingPower >= 0 || !isStackOverflow(error)) throw error;
      throw new LimitError('The expression nests too deeply for the call stack', 'maxDepth', maxDepth);
    } finally {
      this.#depth = depth;
      this.#enclosingPower = enclosingPower;
    }
  }

  /** Reads the expressions, with commas between them, inside a nest that is already consumed. */
  list(nest: Token): Term[] {
    const { scanner } = this;
    const terms: Term[] = [];
    scanner.pushStream(nest);
    if (!scanner.isEnd()) {
      do terms.push(this.expression());
      while (scanner.advanceWhenMatching(','));
    }
    scanner.popStream();
    return terms;
  }

  /** The token that a term was made for: its operator, or its first token. */
  tokenOf(term: Term): Token | undefined {
    return this.#tokens.get(term);
  }

  /** An error to throw, placed at a term's token: for faults that show only after parsing. */
  error(problem: string, term: Term): ParseError {
    return this.scanner.error(problem, this.#tokens.get(term));
  }

  #operations(power: number): Term {
    const { scanner } = this;
    let token = scanner.current;
    const prefix = token?.definition?.prefix;
    const isOperand = token?.kind === 'literal' || (token?.kind === 'identifier' && token.name === undefined);
    if (!token || !(prefix ?? (isOperand || token.kind === 'nest'))) throw scanner.expected('an expression');
    scanner.advance();
    let left = prefix ? prefix(this, token) : this.#plainOperand(token);
    for (;;) {
      if (!this.#tokens.has(left)) this.#tokens.set(left, token);
      const definition = scanner.current?.definition;
      if (!definition?.infix || definition.power! <= power) return left;
      token = scanner.advance();
      left = definition.infix(this, token, left);
    }
  }

  #plainOperand(token: OPToken): Term {
    if (token.kind !== 'literal' && token.kind !== 'identifier') {
      const terms = this.list(token);
      return terms.length === 1 && token.text.startsWith('(') ? terms[0] : Term.list(terms);
    }
    const custom = this.#operand?.(this, token);
    if (custom) return custom;
    if (token.kind === 'literal') return token.type === 'string' ? Term.string(token.value) : Term.number(token.value);
    if (token.quoted || !isIdentifier(token.value)) return Term.compound('name', [Term.string(token.value)]);
    const next = this.scanner.current;
    const isCall = next?.kind === 'nest' && next.open === '(' && !next.definition?.infix;
    return isCall ? Term.compound(token.value, this.list(this.scanner.advance())) : Term.identifier(token.value);
  }
}

function isStackOverflow(error: unknown): boolean {
  if (error instanceof RangeError) return error.message.includes('call stack');
  // Firefox has an error class of its own for this.
  return error instanceof Error && error.name === 'InternalError';
}
