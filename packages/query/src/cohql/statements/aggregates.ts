import { Aggregators, type Aggregator } from '@trl/cache';
import { Extractors, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { EntryScope } from '../meaning/scope.js';

/** An aggregate of a statement, as the engine works it out. */
export interface Aggregate {
  /** What is blamed if the data does not suit it. */
  readonly term: Term;
  /** The same for two spellings of one aggregate. */
  readonly meaning: string;
  readonly aggregator: Aggregator;
  /** The aggregate's value, from the aggregator's result. */
  readonly finish: (result: unknown) => unknown;
}

export const COUNT: Aggregator = Aggregators.count();

const AGGREGATORS: Readonly<Record<string, (extractor: ValueExtractor) => Aggregator>> = {
  count: (extractor) => ({
    init: () => 0,
    add: (count: number, entry) => (extractor.extractFromEntry(entry) === null ? count : count + 1),
    finish: (count) => count,
  }),
  sum: Aggregators.sum,
  avg: Aggregators.average,
  min: Aggregators.min,
  max: Aggregators.max,
};

const asItIs = (result: unknown): unknown => result;

export function aggregateOf(term: Term, scope: EntryScope): Aggregate {
  const argument = term.children.at(0);
  const isStar = argument?.kind === 'identifier' && argument.functor === 'all';
  if (!argument || isStar || (term.functor === 'count' && argument.isNumber())) {
    return { term, meaning: 'count', aggregator: COUNT, finish: asItIs };
  }
  const isDistinct = argument.kind === 'compound' && argument.functor === 'distinct';
  const extractor = scope.extractorOf(isDistinct ? argument.children[0] : argument);
  const meaning = `${term.functor}(${isDistinct ? 'distinct ' : ''}${extractor.signature})`;
  const make = AGGREGATORS[term.functor];
  if (!isDistinct) return { term, meaning, aggregator: make(extractor), finish: asItIs };
  const ofValues = make(Extractors.identity());
  const finish = (values: unknown): unknown => foldValues(ofValues, values as unknown[]);
  return { term, meaning, aggregator: Aggregators.distinct(extractor), finish };
}

function foldValues(aggregator: Aggregator, values: readonly unknown[]): unknown {
  let state = aggregator.init();
  for (const value of values) state = aggregator.add(state, { key: null, value }) ?? state;
  return aggregator.finish(state);
}
