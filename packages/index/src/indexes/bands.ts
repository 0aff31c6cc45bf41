import { compareValues } from '@trl/extractors';
import type { ForwardIndex } from '../columns/forward-index.js';
import { Bitset } from '../slots/bitset.js';
import { forEachSpan } from '../slots/slots.js';
import type { SpanVisitor } from '../slots/stretch.js';
import type { ValueRange } from '../value-range.js';
import { endOf, markBefore, startOf } from './mark.js';
import type { SortedSlots } from './sorted-slots.js';

const BANDS = 32;
/** A narrower range is mostly edges. */
const FEWEST_BANDS = 3;
/** Bands are made once they would have spared this many probes for each slot, which is about what making them costs. */
const PAYBACK = 1;
/** They are dropped once this share of the slots has been written, so they stay even, and cost nothing when unused. */
const LIFETIME = 1 / 8;

/** The slots whose value comes before `value`. */
interface Cut {
  readonly value: unknown;
  readonly below: Bitset;
}

/** The slots of `within` that are not in `outside`. A missing one rules nothing out. */
export interface Band {
  readonly within: Bitset | undefined;
  readonly outside: Bitset | undefined;
}

/**
 * Cuts an ordered index into bands of about equal size, so that a wide range can narrow a dense set of slots a word at a
 * time. It only rules slots out: what is left includes the bands at the edges, and slots that have left the index.
 */
export class Bands {
  readonly #sorted: SortedSlots;
  readonly #column: ForwardIndex;
  /** Ascending. Empty until the bands have paid for themselves. */
  #cuts: readonly Cut[] = [];
  #probesSpent = 0;
  #writesLeft = 0;

  constructor(sorted: SortedSlots, column: ForwardIndex) {
    this.#sorted = sorted;
    this.#column = column;
  }

  /** Estimated bytes. */
  get units(): number {
    return this.#cuts.length * (this.#column.length >> 3);
  }

  /** What rules out most of the `slots` whose value is outside `range`, if that is quicker than reading either. */
  around(range: ValueRange, slots: Bitset): Band | undefined {
    const words = slots.words.length;
    if (2 * slots.size < words || this.#sorted.countWithin(range) <= words) return undefined;
    this.#earn(slots.size);
    const low = this.#cuts.findLast(({ value }) => compareValues(value, range.low.value) <= 0);
    const high = this.#cuts.find(({ value }) => range.isAbove(value));
    return low || high ? { within: high?.below, outside: low?.below } : undefined;
  }

  /** The slots in `range`, as a bitset, if that is quicker than marking each. The index must have all of `live`. */
  bitsetOf(range: ValueRange, live: Bitset): Bitset | undefined {
    const sorted = this.#sorted;
    const size = sorted.countWithin(range);
    if (size * BANDS < FEWEST_BANDS * sorted.size) return undefined;
    this.#earn(size / 2);
    const low = this.#cuts.find(({ value }) => !range.isBelow(value));
    const high = this.#cuts.findLast(({ value }) => !range.isAbove(value));
    if (!low || !high || compareValues(low.value, high.value) >= 0) return undefined;
    const slots = live.within(high.below, low.below);
    const mark: SpanVisitor = (span, from, to) => slots.addSpan(span, from, to);
    forEachSpan(sorted.between(startOf(range), markBefore(low.value)), mark);
    forEachSpan(sorted.between(markBefore(high.value), endOf(range)), mark);
    return slots;
  }

  /** Follows the write of `value` to `slot`, by moving the slot past the cuts between its old band and its new one. */
  set(slot: number, value: unknown): void {
    const cuts = this.#cuts;
    if (cuts.length === 0) return;
    let band = 0;
    for (let end = cuts.length; band < end;) {
      const middle = (band + end) >> 1;
      if (compareValues(cuts[middle].value, value) <= 0) band = middle + 1;
      else end = middle;
    }
    for (let i = band; i < cuts.length && !cuts[i].below.has(slot); i++) cuts[i].below.add(slot);
    for (let i = band - 1; i >= 0 && cuts[i].below.has(slot); i--) cuts[i].below.delete(slot);
  }

  /** Counts a write to the index, of any kind. */
  age(): void {
    if (this.#cuts.length > 0 && --this.#writesLeft < 0) this.#cuts = [];
  }

  /** Counts the probes that bands would have spared a query. */
  #earn(probes: number): void {
    if (this.#cuts.length === 0 && (this.#probesSpent += probes) > PAYBACK * this.#sorted.size) this.#cut();
  }

  #cut(): void {
    const sorted = this.#sorted;
    const order = sorted.within(undefined).toArray();
    const below = Bitset.withCapacity(this.#column.length);
    const cuts: Cut[] = [];
    for (let band = 1; band < BANDS; band++) {
      const value = this.#column.valueAt(order[Math.floor((band * order.length) / BANDS)]);
      const previous = cuts.at(-1);
      if (previous && compareValues(previous.value, value) === 0) continue;
      forEachSpan(sorted.between(previous && markBefore(previous.value), markBefore(value)), (slots, from, to) => {
        for (let i = from; i < to; i++) below.add(slots[i]);
      });
      cuts.push({ value, below: below.copy() });
    }
    this.#cuts = cuts;
    this.#probesSpent = 0;
    this.#writesLeft = LIFETIME * sorted.size;
  }
}
