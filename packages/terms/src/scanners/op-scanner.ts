import { cite, ParseError } from '../errors.js';
import { limitOf } from '../limits.js';
import { BaseTokenScanner, DEFAULT_OPERATORS, type ScannerOptions } from './base-token-scanner.js';
import type { TokenDefinition, TokenTable } from './token-table.js';
import type { IdentifierToken, Token, TokenPlace } from './tokens.js';

/** A token with what the table says of it. An operator of several words is one token. */
export type OPToken = Token & {
  /** Its name in the table, whichever alias or case was written. Nothing if it is not there, or is disabled. */
  readonly name?: string;
  readonly definition?: TokenDefinition;
};

/** How an `OPScanner` reads. The table's own symbols are added to `operators`. */
export interface OPScannerOptions extends ScannerOptions {
  /** Refuse an operator that is not in the table, rather than hand it on without a name. Default: true. */
  readonly strict?: boolean;
}

/** The tokens of the text, or of a nest, and the place reached in them. */
interface Stream {
  readonly tokens: readonly Token[];
  /** The offset of the closing bracket, or of the end of the text. */
  readonly end: number;
  index: number;
}

/** A token, and how many base tokens it takes up. */
interface Lookup {
  readonly token: OPToken;
  readonly width: number;
}

/** A cursor over the tokens of a text, seen through a `TokenTable`. */
export class OPScanner {
  readonly table: TokenTable;
  readonly text: string;
  /** @internal */
  readonly maxDepth: number;
  readonly #strict: boolean;
  readonly #disabled = new Set<string>();
  readonly #outerStreams: Stream[] = [];
  #stream: Stream;
  #current: Lookup | undefined;

  constructor(table: TokenTable, text: string, options: OPScannerOptions = {}) {
    const operators = [...(options.operators ?? DEFAULT_OPERATORS), ...table.symbols];
    this.#stream = { tokens: new BaseTokenScanner(text, { ...options, operators }).scan(), end: text.length, index: 0 };
    this.table = table;
    this.text = text;
    this.maxDepth = limitOf(options.limits, 'maxDepth');
    this.#strict = options.strict ?? true;
  }

  /** The token to be consumed next. Nothing at the end of the text, or of the nest being read. */
  get current(): OPToken | undefined {
    return (this.#current ??= this.#lookUp(this.#stream.index))?.token;
  }

  /** The token after the current one. */
  peekNext(): OPToken | undefined {
    return this.current && this.#lookUp(this.#stream.index + this.#current!.width)?.token;
  }

  /** Whether the text, or the nest being read, has no more tokens. */
  isEnd(): boolean {
    return this.#stream.index >= this.#stream.tokens.length;
  }

  /** Whether there are no more tokens, or a `;` is next. */
  isEndOfStatement(): boolean {
    return this.isEnd() || this.matches(';');
  }

  /** Whether a symbol, an opening bracket or some words come next. They need not be in the table. */
  matches(expected: string): boolean {
    return this.#widthOf(expected) > 0;
  }

  /** Consumes `expected` if it comes next, and says whether it did. */
  advanceWhenMatching(expected: string): boolean {
    const width = this.#widthOf(expected);
    if (width > 0) this.#skip(width);
    return width > 0;
  }

  /** Consumes and returns the current token. It is a `ParseError` if there is none, or if it is not `expected`. */
  advance(expected?: string): OPToken {
    const token = this.current;
    const width = expected === undefined ? this.#current?.width : this.#widthOf(expected);
    if (!token || !width) throw this.expected(expected === undefined ? 'more' : cite(expected));
    this.#skip(width);
    return token;
  }

  /** Consumes one word or quoted name, even if it is a keyword: for what follows a dot, say. */
  advanceName(description = 'a name'): IdentifierToken {
    const token = this.#stream.tokens.at(this.#stream.index);
    if (token?.kind !== 'identifier') throw this.expected(description);
    this.#skip(1);
    return token;
  }

  /** Goes on with the tokens inside a nest, until `popStream`. */
  pushStream(nest: Token): void {
    if (nest.kind !== 'nest') throw this.error(`Expected a bracket but found ${cite(nest.text)}`, nest);
    this.#outerStreams.push(this.#stream);
    this.#stream = { tokens: nest.tokens, end: nest.offset + nest.text.length - 1, index: 0 };
    this.#current = undefined;
  }

  /** Goes back to the tokens around the nest. It is a `ParseError` if any inside are left over. */
  popStream(): void {
    if (this.#outerStreams.length === 0) throw new TypeError('popStream has no pushStream to undo');
    if (!this.isEnd()) throw this.expected(cite(this.text[this.#stream.end]));
    this.#stream = this.#outerStreams.pop()!;
    this.#current = undefined;
  }

  /** Makes this scanner treat a token and its aliases as if they were not in the table. */
  disableToken(name: string): void {
    this.#disabled.add(this.#nameInTable(name));
    this.#current = undefined;
  }

  /** Undoes `disableToken`. */
  enableToken(name: string): void {
    this.#disabled.delete(this.#nameInTable(name));
    this.#current = undefined;
  }

  /** An error to throw, placed at a token: by default the current one. */
  error(problem: string, at?: TokenPlace): ParseError {
    const { tokens, index, end } = this.#stream;
    return new ParseError(problem, this.text, (at ?? tokens.at(index))?.offset ?? end);
  }

  /** An error to throw, which says what was expected and what is there instead. */
  expected(description: string): ParseError {
    const { tokens, index, end } = this.#stream;
    const found = tokens.at(index)?.text ?? this.text.charAt(end);
    return this.error(`Expected ${description} but found ${found ? cite(found) : 'the end of the text'}`);
  }

  #skip(width: number): void {
    this.#stream.index += width;
    this.#current = undefined;
  }

  /** How many base tokens `expected` takes up here; 0 if it is not here. */
  #widthOf(expected: string): number {
    const folded = this.table.fold(expected);
    const token = this.current;
    if (!token) return 0;
    if (token.name !== undefined && token.name === this.table.nameFor(folded)) return this.#current!.width;
    if (!folded.includes(' ')) return this.#spellingAt(this.#stream.index) === folded ? 1 : 0;
    const words = folded.split(' ');
    return words.every((word, i) => this.#spellingAt(this.#stream.index + i) === word) ? words.length : 0;
  }

  /** What a token would be called in the table. Literals and quoted names are never there. */
  #spellingAt(index: number): string | undefined {
    const token = this.#stream.tokens.at(index);
    if (!token || token.kind === 'literal') return undefined;
    if (token.kind === 'identifier') return token.quoted ? undefined : this.table.fold(token.text);
    return token.kind === 'nest' ? token.open : token.text;
  }

  /** The longest run of words from `index` that is in the table, or else the one token there. */
  #lookUp(index: number): Lookup | undefined {
    const { tokens } = this.#stream;
    const first = tokens.at(index);
    if (!first) return undefined;
    let found: Lookup | undefined;
    let phrase = '';
    for (let width = 1; width <= this.table.maxWords; width++) {
      const word = this.#spellingAt(index + width - 1);
      if (word === undefined) break;
      phrase = width === 1 ? word : `${phrase} ${word}`;
      const name = this.table.nameFor(phrase);
      if (name === undefined || this.#disabled.has(name)) continue;
      const last = tokens[index + width - 1];
      const text = this.text.slice(first.offset, last.offset + last.text.length);
      // Spreading with more fields is several times slower, and this runs for every operator.
      found = { token: Object.assign({ name, definition: this.table.definitionOf(name) }, first, { text }), width };
    }
    if (!found && this.#strict && first.kind === 'operator') {
      throw this.error(`Unknown operator ${cite(first.text)}`, first);
    }
    return found ?? { token: first, width: 1 };
  }

  #nameInTable(text: string): string {
    const name = this.table.nameFor(this.table.fold(text));
    if (name === undefined) throw new TypeError(`${cite(text)} is not in the table`);
    return name;
  }
}
