import type { Position } from '@trl/terms';
import { JsonArraySplitter } from './json-array.js';
import { JsonParser, MAX_DEPTH } from './json-parser.js';
import { LONG_NUMBERS, isRounded, type NumberListener } from './rounding.js';
import { linesOf, wholeOf } from './text.js';

/** Collects the rows of a file of JSON, each with the line that it starts on. */
export class JsonRows {
  readonly rows: unknown[] = [];
  readonly lines: number[] = [];
  readonly #onInexact: NumberListener;

  constructor(onInexact: NumberListener) {
    this.#onInexact = onInexact;
  }

  /** Reads the items of one array. */
  async readArray(text: AsyncIterable<string>): Promise<void> {
    const splitter = new JsonArraySplitter((item, origin) => this.#add(item, origin, "',' or ']'"));
    for await (const chunk of text) splitter.read(chunk);
    splitter.end();
  }

  /** Reads one value a line. */
  async readLines(text: AsyncIterable<string>): Promise<void> {
    let line = 0;
    for await (const row of linesOf(text)) {
      line++;
      // Files that were joined end to end keep their byte-order marks.
      if (row.trim() !== '') this.#add(row.replace(/^\uFEFF/, ''), { line, column: 1 }, 'the end of the line');
    }
  }

  /** Reads values that follow one another in any layout. */
  async readValues(text: AsyncIterable<string>): Promise<void> {
    const parser = new JsonParser(await wholeOf(text), { line: 1, column: 1 }, this.#onInexact);
    while (!parser.isEnd()) {
      if (this.lines.length > 0 && this.lines.at(-1) === parser.line)
        throw parser.error('There is more after the value');
      this.lines.push(parser.line);
      this.rows.push(parser.value());
    }
  }

  #add(text: string, origin: Position, follower: string): void {
    let row = parseIfPlain(text);
    if (row === undefined) {
      const parser = new JsonParser(text, origin, this.#onInexact);
      row = parser.value();
      if (!parser.isEnd()) throw parser.error(`Expected ${follower}`);
    }
    this.rows.push(row);
    this.lines.push(origin.line);
  }
}

/** The fast way: what `JSON.parse` gives, unless it fails or may have lost something. */
function parseIfPlain(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (text.match(LONG_NUMBERS)?.some(isRounded)) return undefined;
  // Each member has one of these. So may a string, which only costs a second reading.
  const atMost = text.match(/"\s*:/g)?.length ?? 0;
  return countMembers(value, 0) === atMost ? value : undefined;
}

/** NaN if there is a number that may have to be a bigint, or too much nesting. */
function countMembers(value: unknown, depth: number): number {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? 0 : NaN;
  if (typeof value !== 'object' || value === null) return 0;
  if (depth >= MAX_DEPTH) return NaN;
  const children: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let count = children === value ? 0 : children.length;
  for (const child of children) count += countMembers(child, depth + 1);
  return count;
}
