import { FoldedText, cluesTo, type Clues } from '@trl/index';
import { literal } from './literal.js';
import { TextMatcher } from './text.js';

const folded = new FoldedText();

/** Passes the strings that hold every word of a text, ignoring case and accents. */
export class SearchMatcher extends TextMatcher {
  /** The text as given. */
  readonly identity: string;
  /** Folded, and the longest first, as that is the likeliest to be missing. */
  readonly #words: readonly (readonly number[])[];

  constructor(text: string) {
    super();
    this.identity = text;
    this.#words = wordsOf(text)
      .map((word) => folded.read(word).toArray())
      .filter((word) => word.length > 0)
      .sort((a, b) => b.length - a.length);
  }

  get kind(): string {
    return 'search';
  }

  passes(value: unknown): boolean {
    if (typeof value !== 'string') return false;
    const words = this.#words;
    if (words.length > 0) folded.read(value);
    for (let i = 0; i < words.length; i++) if (!folded.includes(words[i])) return false;
    return true;
  }

  override get needsNoCheck(): boolean {
    return this.clues.provesPart;
  }

  describe(subject: string): string {
    return `${subject} search ${literal(this.identity)}`;
  }

  protected findClues(): Clues {
    return cluesTo('', wordsOf(this.identity));
  }
}

function wordsOf(text: string): string[] {
  return [...new Set(text.split(/\s+/))];
}
