import { sifted, type Clues, type SlotIndex, type Slots, type TextCandidates, type TextIndex } from '@trl/index';
import { costOfEachValue, testEachValue, type Matcher } from './matcher.js';

/** What it costs, in probes of the column, to take one candidate from a text index, and to check it too. */
const LISTING_COST = 1 / 3;
export const CHECKING_COST = 3 / 2;

const BATCH = 64;

/** Passes some strings, and can tell a text index what they all have. */
export abstract class TextMatcher implements Matcher {
  abstract readonly kind: string;
  abstract readonly identity: unknown;
  /** Worked out when a text index is first met. */
  #clues: Clues | undefined;

  abstract passes(value: unknown): boolean;
  abstract describe(subject: string): string;
  protected abstract findClues(): Clues;

  /** Whether a text index finds exactly what passes. */
  get needsNoCheck(): boolean {
    return false;
  }

  protected get clues(): Clues {
    return (this.#clues ??= this.findClues());
  }

  /** Slots among which is every one that passes; undefined if there is no such index, or too little text to ask it. */
  candidatesIn(text: TextIndex | undefined): TextCandidates | undefined {
    return text && this.clues.grams.length > 0 ? text.find(this.clues) : undefined;
  }

  estimate(index: SlotIndex): number {
    return this.candidatesIn(index.text)?.most ?? index.table.size;
  }

  cost(index: SlotIndex): number {
    return Math.min(this.#costOf(this.candidatesIn(index.text)), this.costOfTesting(index));
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    const candidates = this.candidatesIn(index.text);
    if (!candidates || this.#costOf(candidates) > this.costOfTesting(index)) return testEachValue(index, this, tick);
    return this.needsNoCheck ? candidates.slots() : checked(index, this, candidates.slots(), tick);
  }

  /** The cost of `testEachValue`. */
  protected costOfTesting(index: SlotIndex): number {
    return costOfEachValue(index);
  }

  #costOf(candidates: TextCandidates | undefined): number {
    return candidates ? candidates.most * (this.needsNoCheck ? LISTING_COST : CHECKING_COST) : Infinity;
  }
}

/** Those of `slots` whose value passes. It is as `probe`, but for strings and collections that lie far apart in memory. */
export function checked(index: SlotIndex, matcher: Matcher, slots: Slots, tick?: () => void): Slots {
  const values = new Array<unknown>(BATCH);
  return sifted(slots, (span, from, to, kept, count) => {
    for (let start = from; start < to; start += BATCH) {
      const size = Math.min(BATCH, to - start);
      for (let i = 0; i < size; i++) values[i] = index.valueAt(span[start + i]);
      // Asking a value its type fetches it. With no test in between, the processor waits on memory once for them all.
      for (let i = 0; i < size; i++) if (typeof values[i] === 'symbol') values[i] = null;
      for (let i = 0; i < size; i++) {
        tick?.();
        if (matcher.passes(values[i])) kept[count++] = span[start + i];
      }
    }
    return count;
  });
}
