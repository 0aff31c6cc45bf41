import { Aggregators, type Aggregator, type Cache } from '@trl/cache';
import { Extractors, type ValueExtractor } from '@trl/extractors';
import type { BaseFilter } from '@trl/filters';
import type { QueryText } from '../meaning/query-text.js';
import { COUNT, type Aggregate } from './aggregates.js';

/** Finds the groups of the matching entries, each as its keys and then its aggregates. */
export type GroupFinder = (cache: Cache, filter: BaseFilter) => unknown[][];

/** A key by itself is read from its index, but takes a Map for each group outside it. So the rest are one tuple. */
const MAX_NESTED_KEYS = 3;

/** Without a part that is never null, a null value would give no tuple, and so a group apart from that of nulls. */
const NEVER_NULL = Extractors.key(() => true);

/** With no keys there is one group, even of no entries. */
export function groupFinder(
  keys: readonly ValueExtractor[],
  aggregates: readonly Aggregate[],
  text: QueryText,
): GroupFinder {
  const levels = keys.slice(0, MAX_NESTED_KEYS);
  if (keys.length > levels.length) levels.push(Extractors.multi(...keys.slice(MAX_NESTED_KEYS), NEVER_NULL));
  const grouped = (inner: Aggregator): Aggregator =>
    levels.reduceRight((within, key) => Aggregators.groupBy(key, within), inner);
  // Left by itself, a count can be read off an index.
  const isCombined = aggregates.length > 1;
  const whole = grouped(
    isCombined
      ? Aggregators.combine(Object.fromEntries(aggregates.map(({ aggregator }, i) => [i, aggregator])))
      : (aggregates.at(0)?.aggregator ?? COUNT),
  );
  const valuesOf = (result: unknown): unknown[] =>
    aggregates.map(({ term, finish }, i) =>
      text.blaming(term, () => finish(isCombined ? (result as Record<number, unknown>)[i] : result)),
    );

  return (cache, filter) => {
    try {
      return flattened(cache.aggregate(filter, whole), levels.length, valuesOf);
    } catch (cause) {
      if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
      if (aggregates.length === 1) throw text.blame(aggregates[0].term, cause);
      // The engine does not say which of several the data did not suit.
      for (const { term, aggregator } of aggregates)
        text.blaming(term, () => cache.aggregate(filter, grouped(aggregator)));
      throw cause;
    }
  };
}

/** A row for each result in Maps that are nested `depth` deep. */
function flattened(root: unknown, depth: number, valuesOf: (result: unknown) => unknown[]): unknown[][] {
  const groups: unknown[][] = [];
  const visit = (result: unknown, keys: readonly unknown[], level: number): void => {
    if (level === depth) return void groups.push([...keys, ...valuesOf(result)]);
    for (const [key, inner] of result as Map<unknown, unknown>) {
      visit(inner, level < MAX_NESTED_KEYS ? [...keys, key] : [...keys, ...(key as unknown[]).slice(0, -1)], level + 1);
    }
  };
  visit(root, [], 0);
  return groups;
}
