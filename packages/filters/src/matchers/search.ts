import { FoldedText, type SlotIndex, type Slots } from '@trl/index';
import { literal } from './literal.js';
import { costOfEachValue, testEachValue, type Matcher } from './matcher.js';

const folded = new FoldedText();

/** Passes the strings that hold every word of a text, ignoring case and accents. */
export class SearchMatcher implements Matcher {
  /** The text as given. */
  readonly identity: string;
  /** Folded, and the longest first, as that is the likeliest to be missing. */
  readonly #words: readonly (readonly number[])[];

  constructor(text: string) {
    this.identity = text;
    this.#words = Array.from(new Set(text.split(/\s+/)), (word) => folded.read(word).toArray())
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

  describe(subject: string): string {
    return `${subject} search ${literal(this.identity)}`;
  }

  estimate(index: SlotIndex): number {
    return index.table.size;
  }

  cost(index: SlotIndex): number {
    return costOfEachValue(index);
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    return testEachValue(index, this, tick);
  }
}
