// The UTF-16 codes that the hand-written scanning loops compare with.
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const OPEN = 40;
export const CLOSE = 41;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const NINE = 57;
export const SEMICOLON = 59;
export const LESS_THAN = 60;
export const BACKSLASH = 92;

/** A space, a tab, or one of the characters that end a line or a page. */
export function isSpace(code: number): boolean {
  return code === SPACE || (code >= 9 && code <= RETURN);
}
