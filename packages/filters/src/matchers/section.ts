import { disjointUnion, type Section, type SlotIndex, type Slots } from '@trl/index';
import { costOfSifting, type Matcher } from './matcher.js';
import type { ValueTest } from './probe.js';

/** Passes the tuples of some sections of a compound index. It stands for conditions on the parts, within one query. */
export class SectionMatcher implements Matcher {
  readonly #tests: readonly ValueTest[];
  readonly #slots: () => Slots;
  readonly #size: number;
  readonly #describe: () => string;

  /** The sections have no slot in common, and hold just the tuples whose first parts pass `tests`. */
  constructor(sections: readonly Section[], tests: readonly ValueTest[], describe: () => string) {
    this.#tests = tests;
    this.#slots = () => disjointUnion(sections.map((section) => section.stretch));
    this.#size = sections.reduce((size, section) => size + section.stretch.size, 0);
    this.#describe = describe;
  }

  get kind(): string {
    return 'section';
  }

  get identity(): unknown {
    return this;
  }

  passes(tuple: unknown): boolean {
    return this.#tests.every((test, i) => test.passes(tuple && (tuple as unknown[])[i]));
  }

  describe(): string {
    return this.#describe();
  }

  estimate(): number {
    return this.#size;
  }

  cost(index: SlotIndex): number {
    return costOfSifting(index, this.#size);
  }

  lookUp(): Slots {
    return this.#slots();
  }
}
