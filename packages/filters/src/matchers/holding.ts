import { isCollection } from '@trl/extractors';
import { holds, intersection, sizeOf, slotsHolding, slotsWhere, union, type SlotIndex, type Slots } from '@trl/index';
import { OneOfMatcher } from './equal.js';
import { literal, literalList } from './literal.js';
import { SEARCH_COST, costOfEachValue, costOfIntersecting, testEachValue, type Matcher } from './matcher.js';

/** Passes an array or Set that holds all of some values, or any of them. */
export class HoldingMatcher implements Matcher {
  readonly kind: 'holdsAll' | 'holdsAny';
  readonly #wanted: OneOfMatcher;

  constructor(kind: 'holdsAll' | 'holdsAny', values: readonly unknown[]) {
    this.kind = kind;
    this.#wanted = new OneOfMatcher(values);
  }

  get identity(): unknown {
    return this.#wanted.identity;
  }

  passes(value: unknown): boolean {
    if (!isCollection(value)) return false;
    if (this.kind === 'holdsAll') return this.#wanted.values.every((element) => holds(value, element));
    for (const element of value) if (this.#wanted.passes(element)) return true;
    return false;
  }

  describe(subject: string): string {
    const { values } = this.#wanted;
    if (values.length === 1) return `${subject} contains ${literal(values[0])}`;
    return `${subject} contains ${this.kind === 'holdsAll' ? 'all' : 'any'} ${literalList(values)}`;
  }

  estimate(index: SlotIndex): number {
    if (index.definition.extractor.givesTuple) return index.table.size;
    const sizes = this.#holders(index).map(sizeOf);
    if (this.kind === 'holdsAny') return sizes.reduce((sum, size) => sum + size, 0);
    return sizes.reduce((least, size) => Math.min(least, size), index.irregular.slots.size);
  }

  cost(index: SlotIndex): number {
    if (index.definition.extractor.givesTuple || this.#wanted.values.length === 0) return costOfEachValue(index);
    return this.#holders(index).reduce<number>(
      (sum, holders) => sum + SEARCH_COST + costOfIntersecting(index, holders),
      0,
    );
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    if (index.definition.extractor.givesTuple) return testEachValue(index, this, tick);
    const holders = this.#holders(index);
    if (this.kind === 'holdsAny') return union(holders);
    if (holders.length === 0) return slotsWhere(index, index.irregular.slots, isCollection);
    holders.sort((a, b) => sizeOf(a) - sizeOf(b));
    return holders.reduce((common, next) => (sizeOf(common) === 0 ? common : intersection(common, next)));
  }

  #holders(index: SlotIndex): Slots[] {
    return this.#wanted.values.map((element) => slotsHolding(index, element));
  }
}
