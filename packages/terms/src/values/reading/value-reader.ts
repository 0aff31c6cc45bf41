import type { Parser } from '../../syntax/parser.js';
import { StatementSplitter } from '../../syntax/statement-splitter.js';
import { DirectReader } from './direct-reader.js';
import { isGivingUp } from '../giving-up.js';
import { DEFAULT_LABEL, type DeserializeOptions } from '../options.js';
import { RuleBook } from './rule-book.js';
import { readTerms } from './term-reader.js';

/** The value of one term statement. */
export interface LabelledValue {
  readonly labels: readonly string[];
  readonly value: unknown;
}

/**
 * Reads the values of a document of any size from chunks, cut anywhere. A rule must come before its uses, and a
 * definition lasts only to the end of the next term statement, as a `ValueWriter` writes them.
 */
export class ValueReader {
  readonly #splitter: StatementSplitter;
  readonly #rules: RuleBook;
  #direct: DirectReader | undefined;

  constructor(options: Omit<DeserializeOptions, 'label'> = {}) {
    this.#splitter = new StatementSplitter(options);
    this.#rules = new RuleBook(options);
  }

  /** Takes the next chunk and returns the values that it completes. After a fault, every call throws it again. */
  read(chunk: string): LabelledValue[] {
    return this.#splitter.split(chunk, (parser) => this.#readDirectly(parser) ?? this.#readGenerally(parser));
  }

  /** Call after the last chunk. Throws a `ParseError` if the document is cut off inside a statement, or empty. */
  end(): void {
    this.#splitter.end();
  }

  #readDirectly(parser: Parser): LabelledValue | undefined {
    const start = parser.offset;
    const labels = parser.labels();
    try {
      // Without labels it may be a rule.
      if (labels.length > 0 && DirectReader.suits(this.#rules)) {
        return { labels, value: (this.#direct ??= new DirectReader(this.#rules)).read(parser) };
      }
    } catch (error) {
      if (!isGivingUp(error)) throw error;
    }
    parser.offset = start;
    return undefined;
  }

  #readGenerally(parser: Parser): LabelledValue | undefined {
    const statement = parser.statement();
    if (!statement) return undefined;
    if (statement.kind === 'rule') {
      this.#rules.add(statement);
      if (statement.head.kind !== 'identifier') this.#direct = undefined;
      return undefined;
    }
    const { labels, term } = statement;
    const value = readTerms([term], labels[0] ?? DEFAULT_LABEL, this.#rules);
    this.#rules.forgetDefinitions();
    return { labels, value };
  }
}
