import { cite, ParseError, type Position } from '../errors.js';
import { BACKSLASH, DOT, isSpace, NEWLINE, QUOTE, RETURN, SLASH } from './characters.js';
import { endOfWord, NUMBER_AT } from './spelling.js';

const ESCAPE_AT = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
// eslint-disable-next-line no-control-regex -- TRL accepts these raw, and JSON does not
const CONTROL_CHARACTERS = /[\x00-\x1f]/g;

/** Reads the words, numbers, strings and symbols of TRL. Each method first skips spaces and comments. */
export class Lexer {
  readonly text: string;
  offset: number;
  readonly #rawStrings: boolean;
  readonly #origin: Position | undefined;

  /** `origin` is where `text` begins, when that is not the start of its document. */
  constructor(text: string, rawStrings: boolean, origin?: Position) {
    if (typeof text !== 'string') throw new TypeError(`TRL text must be a string, not ${typeof text}`);
    this.text = text;
    this.offset = !origin && text.startsWith('\uFEFF') ? 1 : 0;
    this.#rawStrings = rawStrings;
    this.#origin = origin;
  }

  /** Moves to the next character that matters and returns its code, or -1 at the end. */
  peek(): number {
    const { text } = this;
    let inComment = false;
    for (let at = this.offset; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (inComment) inComment = code !== NEWLINE && code !== RETURN;
      else if (code === SLASH && text.charCodeAt(at + 1) === SLASH) inComment = true;
      else if (!isSpace(code)) {
        this.offset = at;
        return code;
      }
    }
    this.offset = text.length;
    return -1;
  }

  isEnd(): boolean {
    return this.peek() < 0;
  }

  /** Consumes `symbol` if it comes next. */
  take(symbol: string): boolean {
    if (this.peek() !== symbol.charCodeAt(0) || !this.text.startsWith(symbol, this.offset)) return false;
    this.offset += symbol.length;
    return true;
  }

  /** A name without dots, if one comes next. */
  word(): string | undefined {
    this.peek();
    const start = this.offset;
    return this.#skipWord() ? this.text.slice(start, this.offset) : undefined;
  }

  identifier(): string | undefined {
    this.peek();
    const start = this.offset;
    if (!this.#skipWord()) return undefined;
    while (this.text.charCodeAt(this.offset) === DOT) {
      this.offset++;
      if (!this.#skipWord()) throw this.expected("a name after '.'");
    }
    return this.text.slice(start, this.offset);
  }

  /** A variable with its colon, if one comes next. */
  variable(): string | undefined {
    if (!this.take(':')) return undefined;
    if (endOfWord(this.text, this.offset) === this.offset) throw this.expected("a variable's name after ':'");
    return `:${this.identifier()}`;
  }

  /** The spelling of a number, if one comes next. */
  number(): string | undefined {
    this.peek();
    const start = (NUMBER_AT.lastIndex = this.offset);
    if (!NUMBER_AT.test(this.text)) return undefined;
    this.offset = NUMBER_AT.lastIndex;
    return this.text.slice(start, this.offset);
  }

  /** The text of a string, if one comes next. */
  string(): string | undefined {
    if (this.peek() !== QUOTE) return undefined;
    const { text, offset: start } = this;
    let hasEscapes = false;
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === BACKSLASH && !this.#rawStrings) {
        this.#checkEscape(at++);
        hasEscapes = true;
      } else if (code === QUOTE && !(this.#rawStrings && text.charCodeAt(at - 1) === BACKSLASH)) {
        this.offset = at + 1;
        return hasEscapes ? decode(text.slice(start, at + 1)) : text.slice(start + 1, at);
      }
    }
    throw this.error('Expected a closing quote for the string that starts', start);
  }

  expected(what: string): ParseError {
    const next = this.text.codePointAt(this.offset);
    const found = next === undefined ? 'the end of the text' : cite(String.fromCodePoint(next));
    return this.error(`Expected ${what} but found ${found}`, this.offset);
  }

  error(problem: string, offset: number): ParseError {
    return new ParseError(problem, this.text, offset, this.#origin);
  }

  #skipWord(): boolean {
    const start = this.offset;
    this.offset = endOfWord(this.text, start);
    return this.offset > start;
  }

  #checkEscape(at: number): void {
    ESCAPE_AT.lastIndex = at;
    if (ESCAPE_AT.test(this.text)) return;
    const found = cite(this.text.slice(at, at + 2));
    throw this.error(`Expected one of JSON's escapes (text from .NET needs rawStrings: true) but found ${found}`, at);
  }
}

function decode(literal: string): string {
  return JSON.parse(literal.replace(CONTROL_CHARACTERS, (control) => JSON.stringify(control).slice(1, -1))) as string;
}
