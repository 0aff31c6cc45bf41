import { Prefix } from '../columns/prefix.js';
import type { Stretch } from '../slots/stretch.js';
import type { ValueRange } from '../value-range.js';
import { markAfter, markBefore, type Mark } from './mark.js';
import type { SortedSlots } from './sorted-slots.js';

/** The slots of an ordered index whose first parts have `fixed` values, and whose next part lies in a `range`. */
export class Section {
  readonly fixed: readonly unknown[];
  readonly range: ValueRange | undefined;
  readonly #sorted: SortedSlots;
  readonly #width: number | undefined;
  #stretch: Stretch | undefined = undefined;

  /** `width` is how many parts a compound index has. Without one, the whole value is the only part. */
  constructor(sorted: SortedSlots, width: number | undefined, fixed: readonly unknown[] = [], range?: ValueRange) {
    this.#sorted = sorted;
    this.#width = width;
    this.fixed = fixed;
    this.range = range;
  }

  /** Whether every part is fixed, so that the slots go by key. */
  get isFixed(): boolean {
    return this.fixed.length === (this.#width ?? 1);
  }

  get stretch(): Stretch {
    const { range } = this;
    return (this.#stretch ??=
      range && this.#width === undefined ? this.#sorted.within(range) : this.#sorted.between(this.#start, this.#end));
  }

  /** The section of this one where the next part is `value`. */
  at(value: unknown): Section {
    return new Section(this.#sorted, this.#width, [...this.fixed, value]);
  }

  /** The slots whose next part comes after `low` and before `high`. Undefined leaves that side as it is. */
  between(low: unknown, high: unknown): Stretch {
    if (low === undefined && high === undefined) return this.stretch;
    const { range } = this;
    return this.#sorted.between(
      low === undefined || range?.isBelow(low) ? this.#start : markAfter(this.#pointAt(low)),
      high === undefined || range?.isAbove(high) ? this.#end : markBefore(this.#pointAt(high)),
    );
  }

  /** Of a fixed section, the slots whose key comes after `low` and before `high`. */
  betweenKeys(low: unknown, high: unknown): Stretch {
    if (low === undefined && high === undefined) return this.stretch;
    const point = this.#pointOf(this.fixed);
    return this.#sorted.between(
      low === undefined ? markBefore(point) : markAfter(point, low),
      high === undefined ? markAfter(point) : markBefore(point, high),
    );
  }

  get #start(): Mark | undefined {
    const low = this.range?.low;
    if (low) return (low.inclusive ? markBefore : markAfter)(this.#pointAt(low.value));
    return this.fixed.length > 0 ? markBefore(this.#pointOf(this.fixed)) : undefined;
  }

  get #end(): Mark | undefined {
    const high = this.range?.high;
    if (high?.value !== undefined) return (high.inclusive ? markAfter : markBefore)(this.#pointAt(high.value));
    return this.fixed.length > 0 ? markAfter(this.#pointOf(this.fixed)) : undefined;
  }

  #pointAt(next: unknown): unknown {
    return this.#width === undefined ? next : this.#pointOf([...this.fixed, next]);
  }

  #pointOf(parts: readonly unknown[]): unknown {
    return this.#width === undefined ? parts[0] : parts.length < this.#width ? new Prefix(parts) : parts;
  }
}
