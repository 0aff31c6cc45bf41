import { Aggregators, type Aggregator, type Cache } from '@trl/cache';
import { Extractors, UniversalExtractor, describeValue, type ValueExtractor } from '@trl/extractors';
import type { BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { QueryText } from '../meaning/query-text.js';
import { isAggregate, isPath, type EntryScope, type Scope } from '../meaning/scope.js';
import { MAX_COLUMNS } from '../syntax/statements.js';
import { COUNT, aggregateOf, type Aggregate } from './aggregates.js';

/** Without a part that is never null, a null value would give no tuple, and so a group apart from that of nulls. */
const NEVER_NULL = Extractors.key(() => true);

/**
 * The groups of a select statement. Each is an array of its keys and then its aggregates, which is what this scope
 * reads. An aggregate is worked out if a clause has asked for it.
 */
export class Grouping implements Scope {
  readonly text: QueryText;
  readonly #entries: EntryScope;
  readonly #keys: ValueExtractor[] = [];
  readonly #aggregates: Aggregate[] = [];
  /** What reads each key and aggregate from a group, by its meaning. */
  readonly #places = new Map<string, ValueExtractor>();

  constructor(keys: readonly Term[], entries: EntryScope) {
    this.text = entries.text;
    this.#entries = entries;
    for (const key of keys) {
      if (this.hasKey(key)) continue;
      const extractor = entries.extractorOf(key);
      this.#keys.push(extractor);
      this.#addPlace(extractor.signature);
    }
  }

  /** What reads each key from a group. */
  get keyReaders(): ValueExtractor[] {
    return [...this.#places.values()].slice(0, this.#keys.length);
  }

  hasKey(term: Term): boolean {
    return isPath(term) && this.#places.has(this.#entries.extractorOf(term).signature);
  }

  extractorOf(term: Term): ValueExtractor {
    if (isAggregate(term)) return this.#aggregateOf(term);
    const key = this.#places.get(this.#entries.extractorOf(term).signature);
    if (key) return key;
    const name = describeValue(this.#entries.nameOf(term));
    throw this.text.fault(
      `${name} has no one value in a group: name it in group by or distinct, or aggregate it`,
      term,
    );
  }

  /** What finds the groups of the matching entries. With no keys there is one, even of no entries. */
  finder(): (cache: Cache, filter: BaseFilter) => unknown[][] {
    const [keys, aggregates, text] = [this.#keys, this.#aggregates, this.text];
    const lone = aggregates.length === 1 ? aggregates[0] : undefined;
    if (keys.length === 0 && lone?.aggregator === COUNT) return (cache, filter) => [[cache.count(filter)]];
    const aggregator = lone?.aggregator ?? sideBySide(aggregates, text);
    const listed = (result: unknown): unknown[] =>
      aggregates.map(({ term, finish }, i) =>
        text.blaming(term, () => finish(lone ? result : (result as unknown[])[i])),
      );
    const run = (cache: Cache, filter: BaseFilter): unknown[][] => {
      if (keys.length === 0) return [listed(cache.aggregate(filter, aggregator))];
      const by = keys.length === 1 ? keys[0] : Extractors.multi(...keys, NEVER_NULL);
      return Array.from(cache.aggregate(filter, Aggregators.groupBy(by, aggregator)), ([key, result]) => [
        ...(keys.length === 1 ? [key] : (key as unknown[]).slice(0, -1)),
        ...listed(result),
      ]);
    };
    return lone ? (cache, filter) => text.blaming(lone.term, () => run(cache, filter)) : run;
  }

  #aggregateOf(term: Term): ValueExtractor {
    const aggregate = aggregateOf(term, this.#entries);
    const known = this.#places.get(aggregate.meaning);
    if (known) return known;
    if (this.#aggregates.push(aggregate) > MAX_COLUMNS) {
      throw this.text.fault(`A statement may have at most ${MAX_COLUMNS} aggregates`, term);
    }
    return this.#addPlace(aggregate.meaning);
  }

  #addPlace(meaning: string): ValueExtractor {
    const reader = new UniversalExtractor(String(this.#places.size));
    this.#places.set(meaning, reader);
    return reader;
  }
}

/** Runs several aggregators in one pass. */
function sideBySide(aggregates: readonly Aggregate[], text: QueryText): Aggregator<unknown, unknown[], unknown[]> {
  const aggregators = aggregates.map(({ aggregator }) => aggregator);
  return {
    init: () => aggregators.map((aggregator) => aggregator.init()),
    add(states, entry) {
      let i = 0;
      try {
        for (; i < states.length; i++) states[i] = aggregators[i].add(states[i], entry) ?? states[i];
      } catch (cause) {
        throw text.blame(aggregates[i].term, cause);
      }
    },
    finish: (states) => aggregators.map((aggregator, i) => aggregator.finish(states[i])),
  };
}
