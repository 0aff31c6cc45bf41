import { cite, LimitError, ParseError } from '../errors.js';
import { limitOf, type Limits } from '../limits.js';
import type { LiteralToken, SymbolToken, Token, TokenPlace } from './tokens.js';

/** Which characters mean what to a `BaseTokenScanner`. */
export interface ScannerOptions {
  /** The punctuation characters. Default: `.,;`. */
  readonly punctuation?: string;
  /** The brackets, each opening one followed by its closing one. Default: `()[]{}`. */
  readonly nesting?: string;
  /** The operators of several characters; any other symbol is one by itself. Default: `<= >= <> != == && || ^^ **`. */
  readonly operators?: readonly string[];
  readonly limits?: Limits;
}

export const DEFAULT_OPERATORS: readonly string[] = ['<=', '>=', '<>', '!=', '==', '&&', '||', '^^', '**'];

const SPACE_AT = /\s+/y;
const WORD_START_AT = /[\p{ID_Start}_$]/uy;
// Bounded, because a Unicode pattern takes stack for each character that it repeats over.
const WORD_PARTS_AT = /[\p{ID_Continue}$]{1,1024}/uy;
const NUMBER_AT = /((?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)([dflDFL])?/y;
/** After one of these, a dot selects a member and does not start a number. */
const OPERAND_END = /[\p{ID_Continue}$)\]}`'".]/u;

/** Cuts text into literals, identifiers, operators, punctuation and nests. */
export class BaseTokenScanner {
  readonly text: string;
  readonly #punctuation: string;
  readonly #brackets: string;
  readonly #closers = new Map<string, string>();
  readonly #operators: readonly string[];
  readonly #maxDepth: number;
  #offset = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string, options: ScannerOptions = {}) {
    if (typeof text !== 'string') throw new TypeError(`A scanner reads a string, not ${typeof text}`);
    const { punctuation = '.,;', nesting = '()[]{}', operators = DEFAULT_OPERATORS } = options;
    if (nesting.length % 2 !== 0) throw new TypeError(`nesting must be pairs of brackets, not ${cite(nesting)}`);
    for (let i = 0; i < nesting.length; i += 2) this.#closers.set(nesting[i], nesting[i + 1]);
    this.text = text;
    this.#punctuation = punctuation;
    this.#brackets = nesting;
    this.#operators = operators.filter(({ length }) => length > 1).sort((a, b) => b.length - a.length);
    this.#maxDepth = limitOf(options.limits, 'maxDepth');
    this.reset();
  }

  /** Goes back to the start of the text. */
  reset(): void {
    this.#offset = this.#lineStart = this.text.startsWith('\uFEFF') ? 1 : 0;
    this.#line = 1;
  }

  /** Whether only spaces are left. */
  isEnd(): boolean {
    const spaces = this.#match(SPACE_AT)?.[0];
    if (spaces) this.#take(spaces);
    return this.#offset >= this.text.length;
  }

  /** All the tokens that are left. */
  scan(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  /** The next token, or nothing at the end. A bracketed run is one token. */
  next(): Token | undefined {
    const nests: { start: TokenPlace; tokens: Token[] }[] = [];
    while (!this.isEnd()) {
      const character = this.text[this.#offset];
      let token: Token;
      if (nests.length > 0 && character === this.#closers.get(nests[nests.length - 1].start.text)) {
        const { start, tokens } = nests.pop()!;
        this.#offset++;
        token = { ...start, kind: 'nest', text: this.text.slice(start.offset, this.#offset), open: start.text, tokens };
      } else if (this.#closers.has(character)) {
        if (nests.length >= this.#maxDepth)
          throw new LimitError('Brackets nest too deeply', 'maxDepth', this.#maxDepth);
        nests.push({ start: this.#take(character), tokens: [] });
        continue;
      } else {
        token = this.#simpleToken(character, nests.at(-1)?.start);
      }
      if (nests.length === 0) return token;
      nests[nests.length - 1].tokens.push(token);
    }
    if (nests.length > 0) throw this.#unclosed(nests[nests.length - 1].start, 'the end of the text');
    return undefined;
  }

  #simpleToken(character: string, nestStart: TokenPlace | undefined): Token {
    if (character === "'" || character === '"' || character === '`') return this.#quoted(character);
    const word = this.#word();
    if (word) {
      // The commonest tokens are built field by field, since spreading is several times slower.
      const { text, offset, line, column } = this.#take(word);
      return { kind: 'identifier', text, offset, line, column, value: word, quoted: false };
    }
    const number = this.#match(NUMBER_AT);
    if (number && !(character === '.' && OPERAND_END.test(this.text.charAt(this.#offset - 1)))) {
      return this.#number(number);
    }
    const operator = this.#operators.find((symbol) => this.text.startsWith(symbol, this.#offset));
    if (operator) return this.#symbol('operator', operator);
    if (this.#brackets.includes(character)) {
      throw nestStart ? this.#unclosed(nestStart, cite(character)) : this.#error(`${cite(character)} closes nothing`);
    }
    const symbol = String.fromCodePoint(this.text.codePointAt(this.#offset)!);
    return this.#symbol(this.#punctuation.includes(symbol) ? 'punctuation' : 'operator', symbol);
  }

  #symbol(kind: SymbolToken['kind'], text: string): SymbolToken {
    const { offset, line, column } = this.#take(text);
    return { kind, text, offset, line, column };
  }

  #word(): string | undefined {
    if (!this.#match(WORD_START_AT)) return undefined;
    let end = WORD_START_AT.lastIndex;
    for (WORD_PARTS_AT.lastIndex = end; WORD_PARTS_AT.test(this.text);) end = WORD_PARTS_AT.lastIndex;
    return this.text.slice(this.#offset, end);
  }

  #number([text, digits, letter]: RegExpExecArray): LiteralToken {
    const { offset, line, column } = this.#take(text);
    const stray = this.#match(WORD_PARTS_AT)?.[0];
    if (stray) throw this.#error(`Expected the number to end but found ${cite(stray)}`);
    const value = digits.startsWith('.') ? `0${digits}` : digits;
    const token: LiteralToken = { kind: 'literal', text, offset, line, column, type: 'number', value };
    return letter ? { ...token, suffix: letter.toLowerCase() as LiteralToken['suffix'] } : token;
  }

  /** A string or a quoted name, in which the quote is doubled to stand for itself. */
  #quoted(quote: string): Token {
    let end = this.text.indexOf(quote, this.#offset + 1);
    while (end >= 0 && this.text[end + 1] === quote) end = this.text.indexOf(quote, end + 2);
    if (end < 0) throw this.#error(`Expected a closing ${quote} for the one`);
    const place = this.#take(this.text.slice(this.#offset, end + 1));
    const value = place.text.slice(1, -1).replaceAll(quote + quote, quote);
    if (quote === '`') return { kind: 'identifier', ...place, value, quoted: true };
    return { kind: 'literal', ...place, type: 'string', value };
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.text);
  }

  /** Moves past `text`, and says where it stood. */
  #take(text: string): TokenPlace {
    const offset = this.#offset;
    const place = { text, offset, line: this.#line, column: offset - this.#lineStart + 1 };
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.#line++;
      this.#lineStart = offset + at + 1;
    }
    this.#offset += text.length;
    return place;
  }

  #unclosed({ text, line, column }: TokenPlace, found: string): ParseError {
    return this.#error(
      `Expected '${this.#closers.get(text)}' to close the '${text}' of ${line}:${column} but found ${found}`,
    );
  }

  #error(problem: string): ParseError {
    return new ParseError(problem, this.text, this.#offset);
  }
}
