import { OPParser, OPScanner, Term, type Limits, type ParseError, type Token } from '@trl/terms';
import { readOperand } from './operands.js';
import { AGGREGATES, TOKEN_TABLE } from './token-table.js';

/** Reads CohQL expressions, and knows where each term stood, for the faults that show later. */
export class CohqlParser extends OPParser {
  readonly #places = new Map<Term, Token | undefined>();
  readonly #tick: () => void;

  /** `tick` is called for each expression, and may throw to stop the reading. */
  constructor(text: string, limits: Limits, tick: () => void) {
    super(new OPScanner(TOKEN_TABLE, text, { limits }), { operand: readOperand });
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
    const term = read();
    this.#places.set(term, start);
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

  override error(problem: string, term: Term): ParseError {
    return this.scanner.error(problem, this.#places.get(term) ?? this.tokenOf(term));
  }
}
