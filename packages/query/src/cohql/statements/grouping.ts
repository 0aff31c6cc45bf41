import { UniversalExtractor, describeValue, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { QueryText } from '../meaning/query-text.js';
import { isAggregate, isPath, type EntryScope, type Scope } from '../meaning/scope.js';
import { MAX_COLUMNS } from '../syntax/statements.js';
import { aggregateOf, type Aggregate } from './aggregates.js';
import { groupFinder, type GroupFinder } from './group-finder.js';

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

  /** What finds the groups. Call it once every clause has asked for its aggregates. */
  finder(): GroupFinder {
    return groupFinder(this.#keys, this.#aggregates, this.text);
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
