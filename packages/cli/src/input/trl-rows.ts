import { Parser, SerializationError, deserialize } from '@trl/terms';
import { isBigInt, isRounded, type NumberListener } from './rounding.js';

const LABEL = 'root';

/** The value of a TRL document, with what reading it as a value does not tell. */
export interface TrlDocument {
  readonly value: unknown;
  /** The line that each item starts on, if the value is written as a list. */
  readonly lines: readonly number[] | undefined;
  /** What the text has and the value lacks. */
  readonly leftOut: readonly string[];
}

/** Reads a document. A fault in a row names the line that the row starts on. */
export function readTrl(text: string, onRounded: NumberListener): TrlDocument {
  try {
    const value = deserialize(text);
    const { lines, leftOut } = outlineOf(text, onRounded);
    // A rule may have turned the list into another.
    return { value, lines: Array.isArray(value) && value.length === lines.length ? lines : undefined, leftOut };
  } catch (cause) {
    const row = cause instanceof SerializationError && /^root\[(\d+)\]/.exec(cause.path)?.[1];
    const line = row && outlineOf(text, onRounded).lines.at(Number(row));
    if (!line) throw cause;
    throw new Error(`${(cause as Error).message}, in the row at line ${line}`, { cause });
  }
}

/** Goes through the words and brackets of a text whose grammar is sound. */
function outlineOf(text: string, onRounded: NumberListener): { lines: number[]; leftOut: string[] } {
  const parser = new Parser(text, {});
  const lineAt = lineCounter(text);
  const lines: number[] = [];
  let className: string | undefined;
  let otherLabel: string | undefined;
  while (!parser.isEnd()) {
    const labels = parser.labels();
    const isRoot = labels.includes(LABEL);
    if (!isRoot) otherLabel ??= labels.at(0);
    const isList = isRoot && parser.take('(');
    let depth = isList ? 1 : 0;
    let startsRow = isList;
    while (!parser.take(';')) {
      if (startsRow && text[parser.offset] !== ')') lines.push(lineAt(parser.offset));
      startsRow = false;
      const name = parser.identifier();
      if (name !== undefined) {
        // The commas between members part no rows.
        if (!parser.take('<')) continue;
        depth++;
        if (name !== 'object') className ??= name;
        continue;
      }
      const number = parser.number();
      if (number !== undefined) {
        if (isRounded(number) && !isBigInt(number)) onRounded(number, lineAt(parser.offset));
      } else if (parser.string() === undefined) {
        const symbol = text[parser.offset++];
        if (symbol === '(') depth++;
        else if (symbol === ')' || symbol === '>') depth--;
        else startsRow = isList && depth === 1 && symbol === ',';
      }
    }
  }
  const leftOut = [
    className && `names of classes, such as ${className}`,
    otherLabel && `other labels, such as ${otherLabel}`,
  ];
  return { lines, leftOut: leftOut.filter((part) => part !== undefined) };
}

/** Gives the line of each offset, as long as they come in order. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let lineEnd = text.indexOf('\n');
  return (offset) => {
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) line++;
    return line;
  };
}
