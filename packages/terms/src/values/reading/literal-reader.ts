import { BACKSLASH, DOT, MINUS, NINE, QUOTE, SPACE, ZERO } from '../../syntax/characters.js';
import type { Lexer } from '../../syntax/lexer.js';
import { numberFromSpelling } from '../../syntax/spelling.js';
import { GIVE_UP } from '../giving-up.js';

/** From this length on, V8 makes a slice a view that keeps the whole text alive. */
const SHORTEST_VIEW = 13;
/** Up to this many digits, the digits and the power of ten are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const LOWER_E = 101;
const UPPER_E = 69;

/** The string whose quote is at the lexer's offset. Only the usual case is read here; the rest is the lexer's. */
export function readString(lexer: Lexer): string {
  const { text, offset: start } = lexer;
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      lexer.offset = at + 1;
      if (at - start <= SHORTEST_VIEW) return text.slice(start + 1, at);
      return JSON.parse(text.slice(start, at + 1)) as string;
    }
    if (code === BACKSLASH || code < SPACE) break;
  }
  return detached(lexer.string()!);
}

/** The number at the lexer's offset, on the same terms. */
export function readNumber(lexer: Lexer): number | bigint {
  const { text } = lexer;
  const isNegative = text.charCodeAt(lexer.offset) === MINUS;
  const start = isNegative ? lexer.offset + 1 : lexer.offset;
  let at = start;
  let digits = 0;
  let point = -1;
  let code = text.charCodeAt(at);
  for (; (code >= ZERO && code <= NINE) || (code === DOT && point < 0); code = text.charCodeAt(++at)) {
    if (code === DOT) point = at;
    else digits = digits * 10 + (code - ZERO);
  }
  const isWellFormed = at > start && point !== start && point !== at - 1;
  if (isWellFormed && at - start <= EXACT_DIGITS && code !== LOWER_E && code !== UPPER_E) {
    lexer.offset = at;
    const magnitude = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
    return isNegative ? -magnitude : magnitude;
  }
  const spelling = lexer.number();
  if (spelling === undefined) throw GIVE_UP;
  return numberFromSpelling(spelling);
}

/** A copy that does not keep alive the text that it was cut from. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : (JSON.parse(JSON.stringify(text)) as string);
}
