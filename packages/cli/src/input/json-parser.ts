import { ParseError, type Position } from '@trl/terms';
import { withCause } from './near-json.js';
import { isBigInt, isRounded, type NumberListener } from './rounding.js';

/** As deep as TRL goes by default. */
export const MAX_DEPTH = 1000;

const NUMBER_AT = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const CONSTANT_AT = /true|false|null/y;
// eslint-disable-next-line no-control-regex -- JSON refuses these in a string
const STRING_PART_AT = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

/**
 * The careful way to read JSON. `JSON.parse` rounds numbers silently, drops all but the last of a repeated member, and
 * seldom says where a fault is.
 */
export class JsonParser {
  /** The line that the parser has come to. */
  line: number;
  readonly #text: string;
  readonly #origin: Position;
  readonly #onInexact: NumberListener;
  #offset = 0;

  /** `origin` is where `text` begins in its file. */
  constructor(text: string, origin: Position, onInexact: NumberListener) {
    this.line = origin.line;
    this.#text = text;
    this.#origin = origin;
    this.#onInexact = onInexact;
  }

  isEnd(): boolean {
    return this.#peek() === undefined;
  }

  /** Reads the next value. */
  value(depth = 0): unknown {
    const next = this.#peek();
    if (next === '"') return this.#string();
    if (next === '[' || next === '{') {
      if (depth >= MAX_DEPTH) throw this.error(`Brackets are nested more than ${MAX_DEPTH} deep`);
      this.#offset++;
      return next === '[' ? this.#array(depth + 1) : this.#object(depth + 1);
    }
    const constant = this.#match(CONSTANT_AT);
    return constant === undefined ? this.#number() : JSON.parse(constant);
  }

  error(problem: string, offset = this.#offset): ParseError {
    return new ParseError(withCause(problem, this.#text, offset), this.#text, offset, this.#origin);
  }

  #array(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.#take(']')) return items;
    do items.push(this.value(depth));
    while (this.#take(','));
    if (!this.#take(']')) throw this.#expected("',' or ']'");
    return items;
  }

  #object(depth: number): object {
    const members = new Map<string, unknown>();
    if (this.#take('}')) return {};
    do {
      if (this.#peek() !== '"') throw this.#expected('a name in double quotes');
      const start = this.#offset;
      const name = this.#string();
      if (members.has(name)) throw this.error('This key is repeated in its object', start);
      if (!this.#take(':')) throw this.#expected("':'");
      members.set(name, this.value(depth));
    } while (this.#take(','));
    if (!this.#take('}')) throw this.#expected("',' or '}'");
    return Object.fromEntries(members);
  }

  #string(): string {
    const start = this.#offset++;
    while (this.#match(STRING_PART_AT) !== undefined);
    const next = this.#text.at(this.#offset);
    if (next === '"') return JSON.parse(this.#text.slice(start, ++this.#offset)) as string;
    if (next === undefined || next === '\n') throw this.error('A string is not closed', start);
    throw this.error(next === '\\' ? 'JSON has no such escape' : 'A control character in a string must be escaped');
  }

  #number(): number | bigint {
    const start = this.#offset;
    const spelling = this.#match(NUMBER_AT);
    if (spelling === undefined) throw this.#expected('a JSON value');
    if (isBigInt(spelling)) {
      this.#onInexact(spelling, this.line);
      return BigInt(spelling);
    }
    const number = Number(spelling);
    if (!Number.isFinite(number)) throw this.error('This number is too large', start);
    if (isRounded(spelling)) this.#onInexact(spelling, this.line);
    return number;
  }

  #expected(what: string): ParseError {
    return this.error(`Expected ${what}${this.isEnd() ? ', but the text stops' : ''}`);
  }

  #peek(): string | undefined {
    for (; ; this.#offset++) {
      const next = this.#text.at(this.#offset);
      if (next === '\n') this.line++;
      else if (next !== ' ' && next !== '\t') return next;
    }
  }

  #take(symbol: string): boolean {
    const isNext = this.#peek() === symbol;
    if (isNext) this.#offset++;
    return isNext;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.#text)?.[0];
    this.#offset += found?.length ?? 0;
    return found;
  }
}
