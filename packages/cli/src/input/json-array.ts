import { ParseError, type Position } from '@trl/terms';
import { withCause } from './near-json.js';
import { extended } from './text.js';

/** Cuts a JSON array that arrives in chunks into the texts of its items. Only the array's own commas are checked. */
export class JsonArraySplitter {
  readonly #onItem: (text: string, origin: Position) => void;
  #place: 'start' | 'opened' | 'comma' | 'item' | 'string' | 'escape' | 'closed' = 'start';
  #depth = 0;
  /** What earlier chunks held of the item that is being read, and where it began. */
  #unfinished = '';
  #origin: Position = { line: 1, column: 1 };
  #line = 1;
  /** Where the line begins, counted from the start of the chunk. */
  #lineStart = 0;

  constructor(onItem: (text: string, origin: Position) => void) {
    this.#onItem = onItem;
  }

  read(chunk: string): void {
    let start = 0;
    let place = this.#place;
    for (let at = 0; at < chunk.length; at++) {
      const next = chunk[at];
      if (next === '\n') {
        this.#line++;
        this.#lineStart = at + 1;
        // A string cannot go on here. Handing it over now spares reading the rest of the file inside out.
        if (place === 'string') this.#finishItem(chunk.slice(start, at));
      } else if (place === 'string') {
        if (next === '"') place = 'item';
        else if (next === '\\') place = 'escape';
      } else if (place === 'escape') {
        place = 'string';
      } else if (place === 'item') {
        if (next === '"') place = 'string';
        else if (next === '{' || next === '[') this.#depth++;
        else if (this.#depth > 0 && (next === '}' || next === ']')) this.#depth--;
        else if (this.#depth === 0 && (next === ',' || next === ']')) {
          this.#finishItem(chunk.slice(start, at));
          place = next === ',' ? 'comma' : 'closed';
        }
      } else if (next === ' ' || next === '\t') {
        continue;
      } else if (place === 'start') {
        if (next !== '[') throw this.#error("Expected '['", chunk, at);
        place = 'opened';
      } else if (place === 'closed') {
        throw this.#error('There is more after the array (for JSON Lines, pass --from jsonl)', chunk, at);
      } else if (next === ']' && place === 'opened') {
        place = 'closed';
      } else if (next === ']' || next === ',') {
        throw this.#error('Expected a JSON value', chunk, at);
      } else {
        this.#origin = this.#positionOf(at);
        place = 'item';
        start = at--;
      }
    }
    const isInItem = place === 'item' || place === 'string' || place === 'escape';
    if (isInItem) this.#unfinished = extended(this.#unfinished, chunk.slice(start));
    this.#lineStart -= chunk.length;
    this.#place = place;
  }

  /** Call after the last chunk. */
  end(): void {
    if (this.#place === 'closed') return;
    if (this.#unfinished !== '') this.#finishItem('');
    throw new Error(`The array is cut off: the text stops at line ${this.#line}, before its ']'.`);
  }

  #finishItem(rest: string): void {
    const text = extended(this.#unfinished, rest);
    this.#unfinished = '';
    this.#onItem(text, this.#origin);
  }

  #positionOf(at: number): Position {
    return { line: this.#line, column: at - this.#lineStart + 1 };
  }

  #error(problem: string, chunk: string, at: number): ParseError {
    const from = Math.max(0, this.#lineStart);
    return new ParseError(withCause(problem, chunk, at), chunk.slice(from), at - from, this.#positionOf(from));
  }
}
