import { ParseError } from '@trl/terms';

/** Quotes are matched only to be passed over. */
const QUOTES_AND_COMMENTS = /'[^']*'?|"[^"]*"?|`[^`]*`?|--[^\n\r]*|\/\*[^]*?(?:\*\/|$)/g;
/** As in `5--1`, which `5-${n}` gives for a negative `n`. As a comment, that would silently drop the rest of the line. */
const TWO_SIGNS = /^--(?:\.?\d|[?:(])/;

/** `text` with spaces in place of its comments, so that all else stays at its line and column. */
export function withoutComments(text: string): string {
  if (!text.includes('--') && !text.includes('/*')) return text;
  return text.replace(QUOTES_AND_COMMENTS, (found, offset: number) => {
    if (!found.startsWith('--') && !found.startsWith('/*')) return found;
    if (isUnclosed(found)) throw new ParseError('Expected a closing */ for the comment', text, offset);
    if (TWO_SIGNS.test(found)) {
      throw new ParseError('Put a space after -- for a comment, or between the two for minus signs', text, offset);
    }
    return found.replace(/[^\n]/g, ' ');
  });
}

/** Whether `text` stops in the middle of a comment that needs closing. */
export function endsInComment(text: string): boolean {
  return isUnclosed(text.match(QUOTES_AND_COMMENTS)?.at(-1) ?? '');
}

function isUnclosed(found: string): boolean {
  return found.startsWith('/*') && !found.slice(2).endsWith('*/');
}
