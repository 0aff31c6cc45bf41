import { isCollection } from '@trl/extractors';
import { union, type SlotIndex, type Slots } from '@trl/index';
import { UNION_COST, costOfEachValue, testEachValue, type Matcher } from './matcher.js';
import { RangeMatcher } from './range.js';
import { CHECKING_COST, TextMatcher, checked } from './text.js';

/** How many slots are united in the time of one probe of a column of collections. */
const STEPS_IN_A_PROBE = 2;
/** So few steps are always worth taking. */
const FEW_STEPS = 500;

/** One way for an index to find the slots that pass. */
interface Way {
  readonly estimate: number;
  readonly cost: number;
  lookUp(tick?: () => void): Slots;
}

/** Passes an array or Set with an element that another matcher passes. The planner makes these out of a `some`. */
export class SomeMatcher implements Matcher {
  readonly #element: Matcher;

  constructor(element: Matcher) {
    this.#element = element;
  }

  get kind(): string {
    return 'some';
  }

  get identity(): unknown {
    return [this.#element.kind, this.#element.identity];
  }

  passes(value: unknown): boolean {
    if (!isCollection(value)) return false;
    for (const element of value) if (this.#element.passes(element ?? null)) return true;
    return false;
  }

  describe(subject: string): string {
    return `some(${subject}, ${this.#element.describe('value()')})`;
  }

  /** Whether the order or the text of the elements finds what passes, at a cost of about `limit` or less. */
  isServedBy(index: SlotIndex, limit: number): boolean {
    return this.#wayIn(index, limit) !== undefined;
  }

  estimate(index: SlotIndex, limit: number): number {
    return this.#wayIn(index, limit)?.estimate ?? index.table.size;
  }

  cost(index: SlotIndex, limit: number): number {
    return this.#wayIn(index, limit)?.cost ?? Math.max(limit, costOfEachValue(index));
  }

  lookUp(index: SlotIndex, tick?: () => void): Slots {
    return this.#wayIn(index, index.table.size)?.lookUp(tick) ?? testEachValue(index, this, tick);
  }

  #wayIn(index: SlotIndex, limit: number): Way | undefined {
    const maxSteps = Math.max(limit * STEPS_IN_A_PROBE, FEW_STEPS);
    const way = this.#byText(index) ?? this.#byOrder(index, maxSteps);
    return way && way.cost * STEPS_IN_A_PROBE <= maxSteps ? way : undefined;
  }

  #byText(index: SlotIndex): Way | undefined {
    const element = this.#element;
    if (!(element instanceof TextMatcher)) return undefined;
    const candidates = element.candidatesIn(index.elements?.text);
    if (!candidates) return undefined;
    return {
      estimate: candidates.most,
      cost: candidates.most * (element.needsNoCheck ? UNION_COST : CHECKING_COST),
      lookUp: (tick) => (element.needsNoCheck ? candidates.slots() : checked(index, this, candidates.slots(), tick)),
    };
  }

  #byOrder(index: SlotIndex, maxSteps: number): Way | undefined {
    const { range } = this.#element;
    const sorted = index.elements?.sorted;
    const holders = range && sorted?.within(range, maxSteps);
    if (!sorted || !holders) return undefined;
    const isExact = this.#element instanceof RangeMatcher;
    const checks = sorted.unplaced.size + (isExact ? 0 : holders.count);
    return {
      estimate: holders.count + sorted.unplaced.size,
      cost: holders.steps / STEPS_IN_A_PROBE + checks * CHECKING_COST,
      lookUp: (tick) => {
        if (isExact) return union([...holders.postings, checked(index, this, sorted.unplaced, tick)]);
        return checked(index, this, union([...holders.postings, sorted.unplaced]), tick);
      },
    };
  }
}
