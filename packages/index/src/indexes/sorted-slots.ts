import { compareValues, type Comparator } from '@trl/extractors';
import { BTreeEx } from 'sorted-btree/extended/index.js';
import type { ForwardIndex } from '../columns/forward-index.js';
import type { Slots } from '../slots/slots.js';
import { Stretch, type Place, type RunList } from '../slots/stretch.js';
import type { ValueRange } from '../value-range.js';
import type { Inverse } from './inverse.js';
import { compareMarks, endOf, markAfter, markBefore, startOf, type Mark } from './mark.js';

/** A run is loaded with this many slots, split at twice as many, and joined to a neighbour when both fit in this. */
const RUN_SIZE = 128;

/** How the list gets at the value of a slot. */
type Values = Pick<ForwardIndex, 'valueAt' | 'compareAt'>;

interface SortedRun {
  /** No slot of this run comes before it, and every slot of the runs before does. The first run needs none. */
  readonly mark: Mark | undefined;
  slots: number[];
  previous: SortedRun | undefined;
  next: SortedRun | undefined;
}

/**
 * An ordered inverse index: every slot in one list, by value and then by key. So a range is one stretch that is read
 * without a step for each value, and a page is found at once even among a million ties. A tree finds the run to look in.
 */
export class SortedSlots implements Inverse, RunList {
  size: number;
  distinctCount = 0;
  readonly #column: Values;
  readonly #keys: readonly unknown[];
  readonly #compare: Comparator<unknown>;
  readonly #runs: BTreeEx<Mark, SortedRun>;
  readonly #first: SortedRun;
  #last: SortedRun;
  /** A query counts one range several times. The range is known by its number, so that its operands are not kept. */
  #countedRange = 0;
  #count = 0;

  /** Takes slots that are `sorted` by their values in `column`, and then by their `keys`. */
  constructor(column: Values, keys: readonly unknown[], compare: Comparator<unknown>, sorted: readonly number[]) {
    this.#column = column;
    this.#keys = keys;
    this.#compare = compare;
    this.#runs = new BTreeEx<Mark, SortedRun>(undefined, (a, b) => compareMarks(a, b, compare));
    this.size = sorted.length;
    this.#first = this.#last = {
      mark: undefined,
      slots: sorted.slice(0, RUN_SIZE),
      previous: undefined,
      next: undefined,
    };
    for (let i = RUN_SIZE; i < sorted.length; i += RUN_SIZE) this.#addRun(this.#last, sorted.slice(i, i + RUN_SIZE));
    this.forEach(() => this.distinctCount++);
  }

  get units(): number {
    return this.size * 8 + this.#runs.size * 160;
  }

  get capacity(): number {
    return this.#keys.length;
  }

  get start(): Place {
    return { run: this.#first, offset: 0 };
  }

  get end(): Place {
    return { run: this.#last, offset: this.#last.slots.length };
  }

  /** The slots between two marks. A missing one is that end of the list. */
  between(low: Mark | undefined, high: Mark | undefined): Stretch {
    if (!low && !high) return new Stretch(this, this.start, this.end, this.size);
    const start = low ? this.#find(low) : this.start;
    const isEmpty = low && high && compareMarks(low, high, this.#compare) >= 0;
    return new Stretch(this, start, isEmpty ? start : high ? this.#find(high, start.run as SortedRun) : this.end);
  }

  within(range: ValueRange | undefined): Stretch {
    return this.between(range && startOf(range), range && endOf(range));
  }

  countWithin(range: ValueRange): number {
    if (this.#countedRange !== range.serial) this.#count = this.within(range).size;
    this.#countedRange = range.serial;
    return this.#count;
  }

  slotsOf(value: unknown): Stretch {
    return this.between(markBefore(value), markAfter(value));
  }

  add(slot: number, value: unknown): void {
    const mark: Mark = { value, key: this.#keys[slot], side: 0 };
    const run = this.#runAt(mark);
    const offset = this.#offsetIn(run, mark);
    if (!this.#hasTieAt(run, offset, value)) this.distinctCount++;
    run.slots.splice(offset, 0, slot);
    this.size++;
    this.#countedRange = 0;
    if (run.slots.length < 2 * RUN_SIZE) return;
    this.#addRun(run, run.slots.slice(RUN_SIZE));
    run.slots = run.slots.slice(0, RUN_SIZE);
  }

  remove(slot: number, value: unknown, key: unknown): void {
    const run = this.#runAt({ value, key, side: 0 });
    const offset = run.slots.indexOf(slot);
    if (offset < 0) throw new Error('The order of an index contradicts itself.');
    run.slots.splice(offset, 1);
    this.size--;
    this.#countedRange = 0;
    if (!this.#hasTieAt(run, offset, value)) this.distinctCount--;
    if (!this.#absorbNext(run) && run.previous) this.#absorbNext(run.previous);
  }

  forEach(visit: (slots: Slots, value: unknown) => void, range?: ValueRange): void {
    const column = this.#column;
    let { run, offset } = range ? this.#find(startOf(range)) : this.start;
    for (let left = range ? this.within(range).size : this.size; left > 0;) {
      if (offset === run.slots.length) [run, offset] = [run.next!, 0];
      const slot = run.slots[offset];
      const value = column.valueAt(slot);
      const start = { run, offset };
      let ties = 1;
      for (offset++; ties < left;) {
        if (offset === run.slots.length) [run, offset] = [run.next!, 0];
        const { slots } = run;
        const step = offset === 0 && column.compareAt(slots[slots.length - 1], value) === 0 ? slots.length : 1;
        if (step === 1 && column.compareAt(slots[offset], value) !== 0) break;
        offset += step;
        ties += step;
      }
      left -= ties;
      visit(ties === 1 ? slot : new Stretch(this, start, { run, offset }), value);
    }
  }

  /** `near` is a run that starts before `mark`. A short stretch ends where it began, which spares a search of the tree. */
  #find(mark: Mark, near?: SortedRun): Place {
    const isNear = near && (!near.next || compareMarks(mark, near.next.mark!, this.#compare) < 0);
    const run = isNear ? near : this.#runAt(mark);
    return { run, offset: this.#offsetIn(run, mark) };
  }

  #runAt(mark: Mark): SortedRun {
    return this.#runs.getPairOrNextLower(mark)?.[1] ?? this.#first;
  }

  /** How many of the run's slots come before `mark`. */
  #offsetIn({ slots }: SortedRun, { value, key, side }: Mark): number {
    let low = 0;
    let high = slots.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      let order = this.#column.compareAt(slots[middle], value);
      if (order === 0 && key !== undefined) order = compareValues(this.#keys[slots[middle]], key);
      if (order < 0 || (order === 0 && side > 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Whether a slot on either side of a place has `value`. */
  #hasTieAt({ slots, previous, next }: SortedRun, offset: number, value: unknown): boolean {
    const before = offset > 0 ? slots[offset - 1] : previous?.slots.at(-1);
    const after = offset < slots.length ? slots[offset] : next?.slots[0];
    return this.#hasValue(before, value) || this.#hasValue(after, value);
  }

  #hasValue(slot: number | undefined, value: unknown): boolean {
    return slot !== undefined && this.#column.compareAt(slot, value) === 0;
  }

  #addRun(previous: SortedRun, slots: number[]): void {
    const mark: Mark = { value: this.#column.valueAt(slots[0]), key: this.#keys[slots[0]], side: 0 };
    const run = { mark, slots, previous, next: previous.next };
    this.#runs.set(mark, run);
    this.#link(previous, run);
    this.#link(run, run.next);
  }

  /** Joins the next run to `run` if they are small, or if either is empty. */
  #absorbNext(run: SortedRun): boolean {
    const { slots, next } = run;
    if (!next || (slots.length + next.slots.length > RUN_SIZE && slots.length * next.slots.length > 0)) return false;
    run.slots = slots.concat(next.slots);
    this.#runs.delete(next.mark!);
    this.#link(run, next.next);
    return true;
  }

  #link(run: SortedRun, next: SortedRun | undefined): void {
    run.next = next;
    if (next) next.previous = run;
    else this.#last = run;
  }
}
