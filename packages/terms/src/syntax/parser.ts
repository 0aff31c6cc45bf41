import { cite, LimitError, type Position } from '../errors.js';
import { limitOf, type Limits } from '../limits.js';
import type { Rule, Statement, TermDocument, TermStatement } from '../term/document.js';
import { LIST_FUNCTOR, Term } from '../term/term.js';
import { Lexer } from './lexer.js';

/** How TRL text is read. */
export interface ParseOptions {
  /** Decode no escapes, as .NET does: a string ends at the first quote that does not follow a backslash. */
  readonly rawStrings?: boolean;
  readonly limits?: Limits;
}

/** What stands before the arguments of a compound, or of a list. */
export interface Opening {
  readonly functor: string;
  readonly members: readonly string[] | undefined;
}

const LIST_OPENING: Opening = { functor: LIST_FUNCTOR, members: undefined };

/** The grammar of TRL. It keeps its own stack of open brackets, so no depth overflows the engine's. */
export class Parser extends Lexer {
  readonly #maxDepth: number;

  constructor(text: string, options: ParseOptions, origin?: Position) {
    super(text, options.rawStrings ?? false, origin);
    this.#maxDepth = limitOf(options.limits, 'maxDepth');
  }

  /** One statement and its `;`. An empty statement gives nothing. */
  statement(): Statement | undefined {
    if (this.take(';')) return undefined;
    if (this.isEnd()) throw this.expected("a statement closed by ';'");
    const labels = this.labels();
    const term = this.term();
    const body = labels.length === 0 && this.take('=>') ? this.term() : undefined;
    this.endStatement();
    return body ? { kind: 'rule', head: term, body } : { kind: 'term', labels, term };
  }

  endStatement(): void {
    if (!this.take(';')) throw this.expected("';'");
  }

  /** The labels of a statement and their colon. Consumes nothing when there are none. */
  labels(): string[] {
    const start = this.offset;
    const first = this.identifier();
    if (first !== undefined) {
      const labels = [first];
      while (this.take(',')) labels.push(this.identifier() ?? this.#fail('a label'));
      if (this.take(':')) return labels;
      if (labels.length > 1) this.#fail("':' after the labels");
    }
    this.offset = start;
    return [];
  }

  term(): Term {
    const open: { opening: Opening; children: Term[] }[] = [];
    for (;;) {
      const start = this.atomOrOpening();
      let term: Term;
      if (start instanceof Term) {
        term = start;
      } else {
        if (open.length >= this.#maxDepth) throw new LimitError('Brackets nest too deeply', 'maxDepth', this.#maxDepth);
        if (!this.take(')')) {
          open.push({ opening: start, children: [] });
          continue;
        }
        term = this.#close(start, []);
      }
      for (;;) {
        if (open.length === 0) return term;
        const { opening, children } = open[open.length - 1];
        children.push(term);
        if (this.take(',')) break;
        if (!this.take(')')) this.#fail("',' or ')'");
        open.pop();
        term = this.#close(opening, children);
      }
    }
  }

  /** A whole atom, or the start of a list or compound up to and including its `(`. */
  atomOrOpening(): Term | Opening {
    if (this.take('(')) return LIST_OPENING;
    const text = this.string();
    if (text !== undefined) return Term.unchecked('string', text);
    const name = this.identifier();
    if (name === undefined) {
      const spelling = this.number();
      if (spelling !== undefined) return Term.unchecked('number', spelling);
      return Term.unchecked('variable', this.variable() ?? this.#fail('a term'));
    }
    const members = this.take('<') ? this.#members() : undefined;
    if (this.take('(')) return { functor: name, members };
    return members ? this.#fail("'(' after the member list") : Term.unchecked('identifier', name);
  }

  #members(): readonly string[] {
    const members = new Set<string>();
    if (!this.take('>')) {
      do {
        this.peek();
        const start = this.offset;
        const member = this.word() ?? this.string() ?? this.#fail('a member name');
        if (members.has(member)) throw this.error(`Expected a new member name but found ${cite(member)} again`, start);
        members.add(member);
      } while (this.take(','));
      if (!this.take('>')) this.#fail("',' or '>' (a member name has no dots)");
    }
    return Object.freeze([...members]);
  }

  #close(opening: Opening, children: Term[]): Term {
    const { functor, members } = opening;
    if (members && members.length !== children.length) {
      const problem = `Expected one argument for each member of ${cite(functor)} (${members.length})`;
      throw this.error(`${problem} but found ${children.length}`, this.offset - 1);
    }
    return Term.unchecked(opening === LIST_OPENING ? 'list' : 'compound', functor, children, members);
  }

  #fail(what: string): never {
    throw this.expected(what);
  }
}

/** Reads one term, with no `;` after it. */
export function parseTerm(text: string, options: ParseOptions = {}): Term {
  const parser = new Parser(text, options);
  const term = parser.term();
  if (!parser.isEnd()) throw parser.expected('the end of the text');
  return term;
}

/** Reads a document: one or more statements, each closed by `;`. */
export function parseDocument(text: string, options: ParseOptions = {}): TermDocument {
  const parser = new Parser(text, options);
  const statements: TermStatement[] = [];
  const rules: Rule[] = [];
  do {
    const statement = parser.statement();
    if (statement?.kind === 'term') statements.push(statement);
    else if (statement) rules.push(statement);
  } while (!parser.isEnd());
  return { statements, rules };
}
