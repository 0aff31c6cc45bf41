import type { Statement } from '../term/document.js';
import type { ParseOptions } from './parser.js';
import { StatementSplitter } from './statement-splitter.js';

/** Parses a document that arrives in chunks, cut anywhere. It holds one statement's text at a time. */
export class StatementReader {
  readonly #splitter: StatementSplitter;

  constructor(options: ParseOptions = {}) {
    this.#splitter = new StatementSplitter(options);
  }

  /** Takes the next chunk and returns the statements that it completes. After a fault, every call throws it again. */
  read(chunk: string): Statement[] {
    return this.#splitter.split(chunk, (parser) => parser.statement());
  }

  /** Call after the last chunk. Throws a `ParseError` if the document is cut off or empty. */
  end(): void {
    this.#splitter.end();
  }
}
