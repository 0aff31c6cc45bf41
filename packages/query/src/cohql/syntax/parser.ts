import { OPParser, OPScanner, Term, type Limits, type ParseError, type Token } from '@trl/terms';
import { withoutComments } from './comments.js';
import { readOperand } from './operands.js';
import { asSubject } from './text-tests.js';
import { AGGREGATES, TOKEN_TABLE } from './token-table.js';

/** Reads CohQL expressions, and knows where each term stood, for the faults that show later. */
export class CohqlParser extends OPParser {
  readonly #places = new Map<Term, Token | undefined>();
  readonly #tick: () => void;

  /** `tick` is called for each expression, and may throw to stop the reading. */
  constructor(text: string, limits: Limits, tick: () => void) {
    super(new OPScanner(TOKEN_TABLE, withoutComments(text), { limits }), { operand: asSubject(readOperand) });
    this.#tick = tick;
    for (const word of AGGREGATES) this.scanner.disableToken(word);
  }

  override expression(power?: number): Term {
    this.#tick();
    return super.expression(power);
  }

  /** The term that `read` makes, placed at the token where it starts. */
  placed(read: () => Term): Term {
    const start = this.scanner.current;
    return this.place(read(), start);
  }

  /** Notes where `term` stands, unless that is known. */
  place(term: Term, token: Token | undefined): Term {
    if (!this.tokenOf(term)) this.#places.set(term, token);
    return term;
  }

  /** Reads a name, even if it is a keyword. */
  name(description: string): Term {
    return this.placed(() => Term.string(this.scanner.advanceName(description).value));
  }

  /** Reads an expression in which `count()` is the aggregate. Anywhere else it is a method. */
  expressionWithAggregates(): Term {
    for (const word of AGGREGATES) this.scanner.enableToken(word);
    const term = this.expression();
    for (const word of AGGREGATES) this.scanner.disableToken(word);
    return term;
  }

  override tokenOf(term: Term): Token | undefined {
    return this.#places.get(term) ?? super.tokenOf(term);
  }

  override error(problem: string, term: Term): ParseError {
    return this.scanner.error(problem, this.tokenOf(term));
  }
}
