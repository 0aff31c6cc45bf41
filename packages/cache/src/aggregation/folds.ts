import { ValueMap, compareValues, describeValue, type Order, type ValueExtractor } from '@trl/extractors';
import { Leaders } from '../sorting/leaders.js';
import { RowOrder } from '../sorting/row-order.js';
import type { Fold, FoldMaker } from './aggregator.js';

export const count: FoldMaker = () => () => {
  let total = 0;
  return { add: () => void total++, finish: () => total };
};

export function sum(extractor: ValueExtractor): FoldMaker {
  return overValues(extractor, () => addUp(extractor, (total) => total));
}

export function average(extractor: ValueExtractor): FoldMaker {
  return overValues(extractor, () => addUp(extractor, (total, values) => Number(total) / values));
}

/** The least value for a `sign` of -1, and the greatest for 1. */
export function extreme(extractor: ValueExtractor, sign: 1 | -1): FoldMaker {
  return overValues(extractor, () => {
    let best: unknown = null;
    return {
      add(value) {
        if (best === null || compareValues(value, best) * sign > 0) best = value;
      },
      finish: () => best,
    };
  });
}

export function distinct(extractor: ValueExtractor): FoldMaker {
  return overValues(extractor, () => {
    const seen = new ValueMap<true>();
    const values: unknown[] = [];
    return {
      add(value) {
        seen.set(value, true);
        if (seen.size > values.length) values.push(value);
      },
      finish: () => values,
    };
  });
}

export function top(size: number, order: Order): FoldMaker {
  const rowOrder = new RowOrder(order);
  return (access) => {
    const read = access.readerOf(rowOrder.lead.extractor);
    return () => {
      const leaders = new Leaders(rowOrder, size);
      return {
        add: (item) => leaders.offer(access.entryOf(item), read(item)),
        finish: () => leaders.sorted().map((row) => row.entry),
      };
    };
  };
}

export function groupBy(extractor: ValueExtractor, inner: FoldMaker): FoldMaker {
  return (access) => {
    const read = access.readerOf(extractor);
    const startGroup = inner(access);
    return () => {
      const foldsByValue = new ValueMap<ReturnType<typeof startGroup>>();
      const values: unknown[] = [];
      return {
        add(item) {
          const value = read(item);
          let fold = foldsByValue.get(value);
          if (!fold) {
            foldsByValue.set(value, (fold = startGroup()));
            values.push(value);
          }
          fold.add(item);
        },
        finish: () => new Map(values.map((value) => [value, foldsByValue.get(value)!.finish()])),
      };
    };
  };
}

/** Folds what `extractor` reads, skipping nulls. */
function overValues(extractor: ValueExtractor, start: () => Fold<unknown>): FoldMaker {
  return (access) => {
    const read = access.readerOf(extractor);
    return () => {
      const fold = start();
      return {
        add(item) {
          const value = read(item);
          if (value !== null) fold.add(value);
        },
        finish: () => fold.finish(),
      };
    };
  };
}

/** Bigints add up exactly, and to a bigint if there is no number among them. */
function addUp(extractor: ValueExtractor, result: (total: number | bigint, values: number) => unknown): Fold<unknown> {
  const totals = { ofNumbers: 0, numbers: 0, ofBigints: 0n, bigints: 0 };
  return {
    add(value) {
      if (typeof value === 'number') {
        totals.ofNumbers += value;
        totals.numbers++;
      } else if (typeof value === 'bigint') {
        totals.ofBigints += value;
        totals.bigints++;
      } else {
        throw new TypeError(`Cannot add up ${extractor.toString()}: ${describeValue(value)} is not a number.`);
      }
    },
    finish() {
      const { ofNumbers, numbers, ofBigints, bigints } = totals;
      return numbers + bigints === 0
        ? null
        : result(numbers > 0 ? ofNumbers + Number(ofBigints) : ofBigints, numbers + bigints);
    },
  };
}
