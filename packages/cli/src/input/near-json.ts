/** What other notations allow, by how it begins. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^(?:NaN|-?Infinity|undefined|None)\b/, 'JSON has no NaN, Infinity, undefined or None: write null.'],
  [/^(?:\/\/|\/\*|#)/, 'JSON has no comments.'],
  [/^```/, 'This is a Markdown fence: take it out.'],
  [/^'/, 'JSON has only double quotes.'],
];

const TRAILING_COMMA = 'JSON has no comma after the last item.';

/** `problem`, after a sentence on its cause if the text at `offset` is a habit from another notation. */
export function withCause(problem: string, text: string, offset: number): string {
  const rest = text.slice(offset, offset + 10);
  const isTrailing = /^[\]}]/.test(rest) && text.slice(0, offset).trimEnd().endsWith(',');
  const cause = isTrailing ? TRAILING_COMMA : HABITS.find(([start]) => start.test(rest))?.[1];
  return cause ? `${cause} ${problem}` : problem;
}
