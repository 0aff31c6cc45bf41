import type { FoldMaker } from './fold.js';

/** Runs several folds over the same rows, and gives an object of their results. */
export function combine(makers: readonly (readonly [name: string, maker: FoldMaker])[]): FoldMaker {
  return (rows) => {
    const folds = makers.map(([, maker]) => maker(rows));
    const steps = folds.flatMap(({ add }) => add ?? []);
    return {
      add: rows.isOneGroup && steps.length === 0 ? undefined : (batch) => steps.forEach((add) => add(batch)),
      finish: (group) => Object.fromEntries(makers.map(([name], i) => [name, folds[i].finish(group)])),
    };
  };
}
