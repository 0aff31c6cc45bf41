import { describeValue, printable } from '@trl/extractors';
import { foldTerm, type Term } from '@trl/terms';
import type { QueryText } from './query-text.js';

/** Whether `term` is a string in double quotes, which SQL would take for a name. */
export function isDoubleQuoted(term: Term, text: QueryText): boolean {
  return term.kind === 'string' && text.parser.tokenOf(term)?.text.startsWith('"') === true;
}

/** What to add to a fault of `term`, if it may have been meant as a name. */
export function backticksHint(term: Term, text: QueryText): string {
  return isDoubleQuoted(term, text) ? `. ${adviceOn(term)}` : '';
}

/** Refuses `"name" <> 'Ash'` and its like, which hold for every entry or for none, and so could empty a cache. */
export function checkQuotes(left: Term, right: readonly Term[], text: QueryText): void {
  if (!isWritten(left)) return;
  const others = right
    .flatMap((term) => (term.kind === 'list' && term.length > 0 ? term.children : [term]))
    .filter(isWritten);
  const quoted = others.length > 0 ? [left, ...others].find((term) => isDoubleQuoted(term, text)) : undefined;
  if (quoted) throw text.fault(`This compares two literals. ${adviceOn(quoted)}`, quoted);
}

/** Whether the text spells out the whole value. */
function isWritten(value: Term): boolean {
  return foldTerm<boolean>(
    value,
    (_term, parts) => !parts.includes(false),
    ({ kind, functor }) => (kind === 'compound' && ['path', 'binding', 'count'].includes(functor) ? false : undefined),
  );
}

function adviceOn({ functor }: Term): string {
  const name = printable(functor.slice(0, 80)).replaceAll('`', '``');
  return `${describeValue(functor)} is a string: for the name, write \`${name}\``;
}
