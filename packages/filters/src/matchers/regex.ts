import type { SlotIndex, Slots } from '@trl/index';
import { costOfEachValue, testEachValue, type Matcher } from './matcher.js';

/** Passes the strings that a regular expression accepts. */
export class RegexMatcher implements Matcher {
  /** A private copy, whose `lastIndex` nobody else sees. */
  readonly #regExp: RegExp;

  constructor(regExp: RegExp) {
    this.#regExp = new RegExp(regExp.source, regExp.flags);
  }

  get kind(): string {
    return 'regex';
  }

  get identity(): unknown {
    return String(this.#regExp);
  }

  passes(value: unknown): boolean {
    this.#regExp.lastIndex = 0;
    return typeof value === 'string' && this.#regExp.test(value);
  }

  describe(subject: string): string {
    return `<${subject} matches ${String(this.#regExp)}>`;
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
