import type { Bitset } from './bitset.js';

/** Some consecutive slots of a long list, which is cut into runs so that inserting into it moves little. */
export interface Run {
  readonly slots: readonly number[];
  readonly previous: Run | undefined;
  readonly next: Run | undefined;
}

/** The gap before `run.slots[offset]`, which may be the end of the run. */
export interface Place {
  readonly run: Run;
  readonly offset: number;
}

/** A whole list of runs. */
export interface RunList {
  readonly size: number;
  /** Every slot is less than this. */
  readonly capacity: number;
  readonly start: Place;
  readonly end: Place;
}

/** Is given `slots[from…to)`, which it must not keep or change. */
export type SpanVisitor<R = void> = (slots: readonly number[], from: number, to: number) => R;

/** The slots between two places of a list of runs. It copies nothing, so it holds only until the next write. */
export class Stretch {
  readonly list: RunList;
  /** A way to the same slots as a bitset that may be quicker than marking each, and may give up. */
  quickBitset: (() => Bitset | undefined) | undefined = undefined;
  readonly #start: Place;
  readonly #end: Place;
  #size: number;

  constructor(list: RunList, start: Place, end: Place, size = -1) {
    this.list = list;
    this.#start = start;
    this.#end = end;
    this.#size = size;
  }

  get size(): number {
    if (this.#size >= 0) return this.#size;
    let size = this.#end.offset - this.#start.offset;
    for (let { run } = this.#start; run !== this.#end.run; run = run.next!) size += run.slots.length;
    return (this.#size = size);
  }

  /** The first slot. The stretch must not be empty. */
  first(): number {
    const { run, offset } = this.#start;
    return offset < run.slots.length ? run.slots[offset] : run.next!.slots[0];
  }

  /** The last slot. The stretch must not be empty. */
  last(): number {
    const { run, offset } = this.#end;
    return offset > 0 ? run.slots[offset - 1] : run.previous!.slots.at(-1)!;
  }

  /** The rest of the list. */
  outside(): Stretch[] {
    const { list } = this;
    return [new Stretch(list, list.start, this.#start), new Stretch(list, this.#end, list.end)];
  }

  /** Visits the spans from one end, for as long as `visit` returns true. */
  everySpan(backwards: boolean, visit: SpanVisitor<boolean>): void {
    const start = this.#start;
    const end = this.#end;
    const last = backwards ? start.run : end.run;
    for (let run: Run | undefined = backwards ? end.run : start.run; run; run = backwards ? run.previous : run.next) {
      const from = run === start.run ? start.offset : 0;
      if (!visit(run.slots, from, run === end.run ? end.offset : run.slots.length) || run === last) return;
    }
  }

  /** The elements of `bySlot` at this stretch's slots. */
  gather<T>(bySlot: readonly T[]): T[] {
    const result = new Array<T>(this.size);
    for (let count = 0, { run, offset } = this.#start; count < result.length; run = run.next!, offset = 0) {
      const { slots } = run;
      const to = Math.min(slots.length, offset + result.length - count);
      for (let i = offset; i < to; i++) result[count++] = bySlot[slots[i]];
    }
    return result;
  }

  toArray(): number[] {
    const result = new Array<number>(this.size);
    let count = 0;
    this.everySpan(false, (slots, from, to) => {
      for (let i = from; i < to; i++) result[count++] = slots[i];
      return true;
    });
    return result;
  }
}
