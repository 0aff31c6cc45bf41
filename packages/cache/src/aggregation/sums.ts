import type { ValueExtractor } from '@trl/extractors';
import { Codes, Doubles, NO_VALUE } from '@trl/index';
import { bySlot, readerOf, withRoom, type Fold, type FoldMaker, type Rows } from './fold.js';
import { Total } from './total.js';

/** The number in each slot, or `NaN` for a null: `cells[slot]`, or with codes `cells[codes[slot]]`. */
export interface Amounts {
  readonly cells: Float64Array;
  readonly codes?: Uint16Array;
}

export const count: FoldMaker = (rows) => {
  if (rows.isOneGroup) return { finish: () => rows.size };
  let counts: Float64Array = new Float64Array(1);
  return {
    add({ groups, size, groupCount }) {
      const byGroup = (counts = withRoom(counts, groupCount));
      for (let i = 0; i < size; i++) byGroup[groups[i]]++;
    },
    finish: (group) => counts[group],
  };
};

/** Gives what `result` makes of the total of each group. */
export function addUp(extractor: ValueExtractor, result: (total: Total) => unknown): FoldMaker {
  const start = (): Total => new Total(extractor);
  const ofNumbers = (sum: number, numbers: number): unknown => {
    const total = start();
    total.addNumbers(sum, numbers);
    return result(total);
  };
  const maker: FoldMaker = (rows) => {
    const amounts = amountsOf(rows, extractor);
    if (amounts) return addUpAmounts(amounts, ofNumbers);
    const read = readerOf(rows, extractor);
    const add = (total: Total, slot: number): void => {
      const value = read(slot);
      if (value !== null) total.add(value);
    };
    return bySlot(start, add, result);
  };
  return Object.assign(maker, { sums: { extractor, result: ofNumbers } });
}

function addUpAmounts(amounts: Amounts, result: (sum: number, count: number) => unknown): Fold {
  /** A sum and a count for each group. */
  let totals: Float64Array = new Float64Array(2);
  return {
    add({ slots, groups, size, groupCount }) {
      const { cells, codes } = amounts;
      const pairs = (totals = withRoom(totals, 2 * groupCount));
      for (let i = 0; i < size; i++) {
        const amount = cells[codes === undefined ? slots[i] : codes[slots[i]]];
        if (amount !== amount) continue;
        const place = 2 * groups[i];
        pairs[place] += amount;
        pairs[place + 1]++;
      }
    },
    finish: (group) => result(totals[2 * group], totals[2 * group + 1]),
  };
}

/** Undefined unless a column holds nothing but nulls and the stored numbers themselves. */
export function amountsOf(rows: Rows, extractor: ValueExtractor): Amounts | undefined {
  const column = rows.columnOf(extractor);
  const form = column?.disguised.size === 0 ? column.form : undefined;
  if (form instanceof Doubles) return form.areDates ? undefined : { cells: form.doubles };
  if (!(form instanceof Codes) || form.dictionary.length > rows.size) return undefined;
  const isMissing = (value: unknown): boolean => value === null || value === NO_VALUE;
  if (!form.dictionary.every((value) => isMissing(value) || (typeof value === 'number' && value === value)))
    return undefined;
  return {
    cells: Float64Array.from(form.dictionary, (value) => (isMissing(value) ? NaN : (value as number))),
    codes: form.codes,
  };
}
