import { LimitError, positionAt, type Position } from '../errors.js';
import { limitOf } from '../limits.js';
import { Parser, type ParseOptions } from './parser.js';
import { StatementFinder } from './statement-finder.js';

/** Cuts chunks of a document into statements, holding back only the unfinished last one. */
export class StatementSplitter {
  readonly #options: ParseOptions;
  readonly #finder: StatementFinder;
  readonly #maxLength: number;
  #unfinished = '';
  /** Where the unfinished statement begins; nothing while it is the first. */
  #origin: Position | undefined;
  /** A fault loses the rest of its chunk, so reading on would give a document with a gap in it. */
  #fault: { readonly error: unknown } | undefined;

  constructor(options: ParseOptions) {
    this.#options = options;
    this.#finder = new StatementFinder(options.rawStrings);
    this.#maxLength = limitOf(options.limits, 'maxStatementLength');
  }

  /** Hands `read` a parser for each statement that the chunk completes, and collects what it returns. */
  split<Result>(chunk: string, read: (parser: Parser) => Result | undefined): Result[] {
    if (typeof chunk !== 'string') throw new TypeError('A chunk of TRL must be a string: decode bytes first');
    if (this.#fault) throw this.#fault.error;
    try {
      return this.#split(chunk, read);
    } catch (error) {
      this.#fault = { error };
      throw error;
    }
  }

  /** Throws the parser's error if the document stops inside a statement, or has none. */
  end(): void {
    if (this.#fault) throw this.#fault.error;
    const parser = new Parser(this.#unfinished, this.#options, this.#origin);
    if (!this.#origin || !parser.isEnd()) parser.statement();
  }

  #split<Result>(chunk: string, read: (parser: Parser) => Result | undefined): Result[] {
    const results: Result[] = [];
    let start = 0;
    for (let end = this.#finder.findEnd(chunk, 0); end >= 0; end = this.#finder.findEnd(chunk, start)) {
      const text = this.#extended(chunk.slice(start, end));
      const parser = new Parser(text, this.#options, this.#origin);
      this.#unfinished = '';
      this.#origin = positionAt(text, text.length, this.#origin);
      start = end;
      const result = read(parser);
      if (result !== undefined) results.push(result);
    }
    this.#unfinished = this.#extended(chunk.slice(start));
    return results;
  }

  #extended(piece: string): string {
    if (this.#unfinished.length + piece.length > this.#maxLength) {
      throw new LimitError('A statement is too long', 'maxStatementLength', this.#maxLength);
    }
    return this.#unfinished + piece;
  }
}
