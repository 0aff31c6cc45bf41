import { SerializationError } from '../errors.js';
import type { TermDocument } from '../term/document.js';
import type { Term } from '../term/term.js';
import { foldTerm } from '../term/traversal.js';
import { spellLabels, spellOpening, spellString } from './spelling.js';

/** How TRL text is written. */
export interface PrintOptions {
  /** End each statement with a newline. */
  readonly pretty?: boolean;
  /** Write strings without escapes, as .NET does, and refuse those that cannot be written so. */
  readonly rawStrings?: boolean;
}

/** A subterm may be shared any number of times, so the text of a large one is made only once. */
const REMEMBERED_SIZE = 100;

/** The TRL text of one term. */
export function printTerm(term: Term, { rawStrings = false }: Pick<PrintOptions, 'rawStrings'> = {}): string {
  const printed = new Map<Term, string>();
  const print = (part: Term, children: string[]): string => {
    const { kind, functor, members } = part;
    if (part.isAtom()) return kind === 'string' ? spellString(functor, rawStrings) : functor;
    const text = enclose(kind === 'list' ? '(' : spellOpening(functor, members, rawStrings), children);
    if (part.size > REMEMBERED_SIZE) printed.set(part, text);
    return text;
  };
  return inOneString(() => foldTerm(term, print, (part) => printed.get(part)));
}

/** The TRL text of a document: its term statements, then its rules. */
export function printDocument({ statements, rules }: TermDocument, options: PrintOptions = {}): string {
  return inOneString(() => {
    const lines = [
      ...statements.map(({ labels, term }) => spellLabels(labels) + printTerm(term, options)),
      ...rules.map(({ head, body }) => `${printTerm(head, options)} => ${printTerm(body, options)}`),
    ];
    return closeStatements(lines, options.pretty);
  });
}

/** What `write` gives. Passing the engine's longest string is a `SerializationError` that ends with `advice`. */
export function inOneString(write: () => string, advice = 'share what repeats, or print it in parts'): string {
  try {
    return write();
  } catch (cause) {
    if (!(cause instanceof RangeError && /string length/i.test(cause.message))) throw cause;
    throw new SerializationError(`The text is too long for one string: ${advice}`, '', { cause });
  }
}

/** Closes each statement with `;`. No statements give a lone `;`, since empty text is not a document. */
export function closeStatements(statements: readonly string[], pretty = false): string {
  const end = pretty ? ';\n' : ';';
  return statements.join(end) + end;
}

/** Concatenates, where `join` would copy the text of a deep term once for each level above it. */
export function enclose(opening: string, parts: readonly string[]): string {
  let text = opening;
  for (let i = 0; i < parts.length; i++) text += i > 0 ? `,${parts[i]}` : parts[i];
  return `${text})`;
}
