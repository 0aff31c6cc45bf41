import { ValueMap, isCollection, type ValueExtractor } from '@trl/extractors';
import { Codes, sizeOf } from '@trl/index';
import { countByCode, sumAllByCode, sumByCode } from './by-code.js';
import { firstSlotsOf } from './first-slots.js';
import { readerOf, type Batch, type Fold, type FoldMaker, type Rows } from './fold.js';
import { amountsOf, count } from './sums.js';

/** Numbers the groups that each outer group is divided into, in the order of their first rows. */
class Groups {
  /** The value of each group. */
  readonly values: unknown[] = [];
  readonly #byValue: (ValueMap<number> | undefined)[] = [];
  readonly #members: (number[] | undefined)[] = [];

  find(outer: number, value: unknown): number {
    const byValue = (this.#byValue[outer] ??= new ValueMap());
    let group = byValue.get(value);
    if (group === undefined) byValue.set(value, (group = this.open(outer, value)));
    return group;
  }

  /** Takes a value that is known to be new. */
  open(outer: number, value: unknown): number {
    const group = this.values.push(value) - 1;
    (this.#members[outer] ??= []).push(group);
    return group;
  }

  resultOf(outer: number, inner: Fold): Map<unknown, unknown> {
    const results = new Map<unknown, unknown>();
    for (const group of this.#members[outer] ?? []) results.set(this.values[group], inner.finish(group));
    return results;
  }
}

export function groupBy(extractor: ValueExtractor, makeInner: FoldMaker): FoldMaker {
  return (rows) => {
    const read = readerOf(rows, extractor);
    const counts = makeInner === count ? countsFromIndex(rows, extractor, read) : undefined;
    if (counts) return { finish: () => counts };
    const form = rows.isOneGroup ? rows.columnOf(extractor)?.form : undefined;
    const codes = form instanceof Codes && form.dictionary.length <= 4 * rows.size ? form : undefined;
    if (codes && makeInner === count) return countByCode(codes, read);
    const summing = codes && sumsByCode(rows, extractor, codes, makeInner);
    if (summing) return summing;
    const groups = new Groups();
    const inner = makeInner(divided(rows));
    const assign = codes ? byCode(codes, groups, read) : byValue(groups, read);
    const assigned: number[] = [];
    return {
      add(batch) {
        assign(batch, assigned);
        inner.add!({ slots: batch.slots, groups: assigned, size: batch.size, groupCount: groups.values.length });
      },
      finish: (outer) => groups.resultOf(outer, inner),
    };
  };
}

export function groupByEach(extractor: ValueExtractor, makeInner: FoldMaker): FoldMaker {
  return (rows) => {
    const read = readerOf(rows, extractor);
    const groups = new Groups();
    const inner = makeInner(divided(rows));
    /** By group, the row that it took last, so that a repeated element counts once. */
    const lastRows: number[] = [];
    let row = 0;
    return {
      add(batch) {
        const slots: number[] = [];
        const assigned: number[] = [];
        for (let i = 0; i < batch.size; i++, row++) {
          const collection = read(batch.slots[i]);
          if (!isCollection(collection)) continue;
          for (const element of collection) {
            const group = groups.find(batch.groups[i], element ?? null);
            if (lastRows[group] === row) continue;
            lastRows[group] = row;
            slots.push(batch.slots[i]);
            assigned.push(group);
          }
        }
        inner.add!({ slots, groups: assigned, size: slots.length, groupCount: groups.values.length });
      },
      finish: (outer) => groups.resultOf(outer, inner),
    };
  };
}

/** The rows as an inner fold sees them. Nothing about them as a whole is of use to it, so it always has an `add`. */
function divided(rows: Rows): Rows {
  return { ...rows, isOneGroup: false, bitset: () => undefined, indexOfAll: () => undefined };
}

/** Writes the group of each row of a batch. */
type Assign = (batch: Batch, assigned: number[]) => void;

function byValue(groups: Groups, read: (slot: number) => unknown): Assign {
  return (batch, assigned) => {
    for (let i = 0; i < batch.size; i++) assigned[i] = groups.find(batch.groups[i], read(batch.slots[i]));
  };
}

function byCode(form: Codes, groups: Groups, read: (slot: number) => unknown): Assign {
  const groupsByCode = new Int32Array(form.dictionary.length).fill(-1);
  return ({ slots, size }, assigned) => {
    const { codes } = form;
    const known = groupsByCode;
    for (let i = 0; i < size; i++) {
      const code = codes[slots[i]];
      const group = known[code];
      assigned[i] = group >= 0 ? group : (known[code] = groups.open(0, read(slots[i])));
    }
  };
}

/** Undefined unless the inner fold adds up a column of numbers, over many rows. */
function sumsByCode(rows: Rows, extractor: ValueExtractor, codes: Codes, { sums }: FoldMaker): Fold | undefined {
  const amounts = sums && amountsOf(rows, sums.extractor);
  if (!sums || !amounts) return undefined;
  const read = readerOf(rows, extractor);
  const firsts = firstSlotsOf(rows, extractor);
  if (firsts) return sumAllByCode(codes, read, firsts, rows.entries.length, amounts, sums.result);
  const bitset = rows.bitset();
  return bitset && sumByCode(codes, read, bitset, amounts, sums.result);
}

function countsFromIndex(rows: Rows, extractor: ValueExtractor, read: (slot: number) => unknown): unknown {
  const firsts = firstSlotsOf(rows, extractor);
  if (!firsts) return undefined;
  const index = rows.indexOfAll(extractor)!;
  const counts = new Map<unknown, number>();
  for (const slot of firsts) counts.set(read(slot), sizeOf(index.slotsOf(index.valueAt(slot))));
  return counts;
}
