import type { Limits } from './limits.js';

/** A place in a text. Both numbers count from 1; a column counts UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const START: Position = { line: 1, column: 1 };

const EXCERPT_RADIUS = 40;
const MESSAGE_ENDS = 300;
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** The position of `offset` in a text that begins at `origin`. */
export function positionAt(text: string, offset: number, origin: Position = START): Position {
  let line = origin.line;
  let lineStart = 1 - origin.column + (text.startsWith('\uFEFF') && offset > 0 ? 1 : 0);
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** Messages reach logs and terminals, so control characters from the input are spelled out. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`);
}

/** A piece of the input, quoted and short enough for a message. */
export function cite(text: string): string {
  return `'${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}'`;
}

/** The message of whatever was thrown. It may quote any amount of input, so a long one keeps only its two ends. */
export function messageOf(thrown: unknown): string {
  const isError = thrown instanceof Error || Object.prototype.toString.call(thrown) === '[object Error]';
  const message = isError ? (thrown as Error).message : String(thrown);
  return message.length > 2 * MESSAGE_ENDS
    ? `${message.slice(0, MESSAGE_ENDS)}…${message.slice(-MESSAGE_ENDS)}`
    : message;
}

function excerpt(text: string, offset: number): string {
  const show = (part: string): string => printable(part.replaceAll('\t', ' ').replace('\uFEFF', ''));
  const before = show(text.slice(Math.max(0, offset - EXCERPT_RADIUS), offset).replace(/^.*[\r\n]/s, ''));
  const after = show(text.slice(offset, offset + EXCERPT_RADIUS).replace(/[\r\n].*/s, ''));
  return `  ${before}${after}\n  ${' '.repeat(before.length)}^`;
}

/** Text that breaks its grammar. The message says what was expected and shows the place. */
export class ParseError extends Error {
  override readonly name = 'ParseError';
  /** The line of the fault, from 1. */
  readonly line: number;
  /** The column of the fault, from 1. */
  readonly column: number;

  /** A fault at `offset` in `text`. Give `origin` when `text` is only a piece of its document. */
  constructor(problem: string, text = '', offset = 0, origin?: Position) {
    const { line, column } = positionAt(text, offset, origin);
    super(`${printable(problem)} at line ${line}, column ${column}\n${excerpt(text, offset)}`);
    this.line = line;
    this.column = column;
  }
}

/** A value that cannot be written, or a well-formed document that does not describe a value. */
export class SerializationError extends Error {
  override readonly name = 'SerializationError';
  /** The way to the value at fault, such as `root.items[2].owner`. Empty when no one value is. */
  readonly path: string;

  constructor(problem: string, path = '', options?: ErrorOptions) {
    super(printable(path ? `${problem} (at ${path})` : problem), options);
    this.path = path;
  }
}

/** Input that is too deep, too large or too much work. The message says how to allow more. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
  /** The member of the `limits` option that was passed. */
  readonly limit: keyof Limits;

  constructor(problem: string, limit: keyof Limits, value: number) {
    super(`${problem}: the limit ${limit} is ${value}. Raise it with the option limits: { ${limit} }.`);
    this.limit = limit;
  }
}

/** An expression that cannot be built, converted or evaluated. */
export class EvaluationError extends Error {
  override readonly name = 'EvaluationError';
}
