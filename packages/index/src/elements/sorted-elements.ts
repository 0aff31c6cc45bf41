import { NOT_DATA, compareValues, copyData } from '@trl/extractors';
import { BTreeEx } from 'sorted-btree/extended/index.js';
import { Bitset } from '../slots/bitset.js';
import { postingBytes, withSlot, withoutSlot, type Posting } from '../slots/posting.js';
import { sizeOf } from '../slots/slots.js';
import type { ValueRange } from '../value-range.js';

const BYTES_FOR_A_VALUE = 32;
/** Steps, each as long as uniting one slot: to visit one value, and to unite one word of a bitset. */
const VALUE_STEPS = 7;
const WORD_STEPS = 1;
/** How many steps lie between two milestones. */
const MILE = 1000;

/** The holders of the elements in a range. They hold until the next write. */
export interface Holders {
  /** One for each value. They may overlap. */
  readonly postings: readonly Posting[];
  /** The sum of their sizes. */
  readonly count: number;
  /** How long finding and uniting them takes, in the time for one slot. */
  readonly steps: number;
}

/** The elements of collections in the natural order, each with the slots that hold it. */
export class SortedElements {
  /** The slots with an element that is not plain data. It can change behind our back, so it has no place in the order. */
  readonly unplaced = new Bitset();
  readonly #byElement = new BTreeEx<unknown, Posting>(undefined, compareValues);
  /** A query asks for an estimate, a cost and the slots, one after the other. */
  #last: { readonly range: ValueRange; readonly holders: Holders; readonly isWhole: boolean } | undefined;
  /** Elements a mile apart. They tell that a range is too wide without a walk, which would then be wasted. */
  #milestones: unknown[] = [];
  #changesSinceSurvey = 0;

  /** Estimated bytes. */
  get units(): number {
    let bytes = this.unplaced.words.byteLength;
    this.#byElement.forEach((posting) => void (bytes += BYTES_FOR_A_VALUE + postingBytes(posting)));
    return bytes;
  }

  /** `element` must not change while it is here, unless it is not plain data. */
  add(slot: number, element: unknown): void {
    if (isInNoRange(element)) return;
    this.#noteChange();
    if (copyData(element) === NOT_DATA) return this.unplaced.add(slot);
    const before = this.#byElement.get(element);
    const after = before === undefined ? slot : withSlot(before, slot);
    if (after !== before) this.#byElement.set(element, after);
  }

  /** All the elements of a slot must be removed together. */
  remove(slot: number, element: unknown): void {
    if (isInNoRange(element)) return;
    this.#noteChange();
    this.unplaced.delete(slot);
    const before = copyData(element) === NOT_DATA ? undefined : this.#byElement.get(element);
    if (before === undefined) return;
    const after = withoutSlot(before, slot);
    if (after === undefined) this.#byElement.delete(element);
    else if (after !== before) this.#byElement.set(element, after);
  }

  /** The holders of the elements in `range`; undefined if they take more than `maxSteps`. */
  within(range: ValueRange, maxSteps: number): Holders | undefined {
    let last = this.#last;
    if (last?.range !== range || (!last.isWhole && last.holders.steps <= maxSteps)) {
      if (this.#stepsAtLeast(range) > maxSteps) return undefined;
      const holders = this.#walk(range, maxSteps);
      last = this.#last = { range, holders, isWhole: holders.steps <= maxSteps };
    }
    return last.holders.steps <= maxSteps ? last.holders : undefined;
  }

  #noteChange(): void {
    this.#last = undefined;
    this.#changesSinceSurvey++;
  }

  /** As of the last survey, which is made again once a quarter of the elements may have changed. */
  #stepsAtLeast(range: ValueRange): number {
    if (4 * this.#changesSinceSurvey > this.#byElement.size) this.#survey();
    const milestones = this.#milestones;
    const first = countLeading(milestones, (element) => range.isBelow(element));
    return (countLeading(milestones, (element) => !range.isAbove(element)) - first - 1) * MILE;
  }

  #survey(): void {
    this.#milestones = [];
    this.#changesSinceSurvey = 0;
    let steps = 0;
    this.#byElement.forEachPair((element, posting) => {
      if ((steps += stepsFor(posting)) < MILE) return;
      this.#milestones.push(element);
      steps = 0;
    });
  }

  #walk(range: ValueRange, maxSteps: number): Holders {
    const tree = this.#byElement;
    const holders = { postings: [] as Posting[], count: 0, steps: 0 };
    const { low, high } = range;
    if (tree.size === 0) return holders;
    const [end, includesEnd] = high.value === undefined ? [tree.maxKey(), true] : [high.value, high.inclusive];
    if (compareValues(low.value, end) > 0) return holders;
    tree.forRange(low.value, end, includesEnd, (element, posting) => {
      if (holders.count === 0 && range.isBelow(element)) return undefined;
      holders.postings.push(posting);
      holders.count += sizeOf(posting);
      holders.steps += stepsFor(posting);
      return holders.steps > maxSteps ? { break: true } : undefined;
    });
    return holders;
  }
}

/** Nor could the tree take `undefined` or `NaN` as a key. */
function isInNoRange(element: unknown): boolean {
  return element == null || Number.isNaN(element);
}

function stepsFor(posting: Posting): number {
  return VALUE_STEPS + (posting instanceof Bitset ? posting.words.length * WORD_STEPS : sizeOf(posting));
}

/** How many of `elements` pass `test`, which those at the start do. */
function countLeading(elements: readonly unknown[], test: (element: unknown) => boolean): number {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(elements[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
