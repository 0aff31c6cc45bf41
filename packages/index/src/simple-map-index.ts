import {
  MultiExtractor,
  checkFlag,
  conditionsEqual,
  describeCondition,
  describeValue,
  isSet,
  ownKey,
  printable,
  remember,
  toExtractor,
  type Comparator,
  type Condition,
  type Entry,
  type ExtractorLike,
  type ValueExtractor,
} from '@trl/extractors';
import { NO_VALUE } from './columns/form.js';
import { traitsOf, type IndexOptions } from './index-options.js';
import { Contents } from './indexes/contents.js';
import { SlotIndex } from './indexes/slot-index.js';
import type { ReadonlyKeySet } from './key-set.js';
import type { MapIndex } from './map-index.js';
import { SlotTable } from './slots/slot-table.js';
import { Bound, ValueRange } from './value-range.js';

/** A forward and an inverse index on one extractor. A cache makes and maintains these; one also works by itself. */
export class SimpleMapIndex<K = unknown, V = unknown> implements MapIndex<K, V> {
  readonly extractor: ValueExtractor<V>;
  readonly ordered: boolean;
  readonly comparator: Comparator | undefined;
  /** @internal */
  readonly text: boolean;
  /** @internal */
  readonly unique: boolean;
  /** @internal What reads each part of a compound index; for any other, just its extractor. */
  readonly parts: readonly ValueExtractor[];
  /** @internal */
  readonly isCompound: boolean;
  /** @internal */
  data: SlotIndex;
  #isInCache = false;

  constructor(extractor: ExtractorLike<V>, ordered?: boolean, comparator?: Comparator | null);
  /** @internal */
  constructor(extractor: ExtractorLike<V>, options: boolean | IndexOptions, comparator?: Comparator | null);
  constructor(extractor: ExtractorLike<V>, options: boolean | IndexOptions = false, comparator?: Comparator | null) {
    const definition = { ...traitsOf(options, comparator), extractor: toExtractor(extractor) };
    this.extractor = definition.extractor;
    this.parts =
      definition.extractor instanceof MultiExtractor ? definition.extractor.extractors : [definition.extractor];
    this.isCompound = definition.extractor instanceof MultiExtractor;
    this.ordered = definition.ordered;
    this.text = definition.text;
    this.unique = definition.unique;
    this.comparator = definition.comparator;
    this.data = new SlotIndex({ ...definition, condition: undefined }, new SlotTable());
  }

  get partial(): boolean {
    const { excluded, members, table } = this.data;
    return excluded.size > 0 || (members !== undefined && members.size < table.size);
  }

  get units(): number {
    return this.data.units;
  }

  get contents(): ReadonlyMap<unknown, ReadonlyKeySet<K>> {
    return new Contents(this) as ReadonlyMap<unknown, ReadonlyKeySet<K>>;
  }

  contentsBetween(
    low: unknown,
    high: unknown,
    includeLow = true,
    includeHigh = true,
  ): ReadonlyMap<unknown, ReadonlyKeySet<K>> {
    checkFlag(includeLow, 'includeLow');
    checkFlag(includeHigh, 'includeHigh');
    const from = low === undefined ? null : new Bound(remember(low), includeLow);
    const to = high === undefined ? null : new Bound(remember(high), includeHigh);
    return new Contents(this, from || to ? ValueRange.of(from, to) : undefined) as ReadonlyMap<
      unknown,
      ReadonlyKeySet<K>
    >;
  }

  get(key: K): unknown {
    const slot = this.data.table.slotOf(key);
    if (slot === undefined || this.data.valueAt(slot) === NO_VALUE) return NO_VALUE;
    const value = this.data.storedAt(slot);
    return isSet(value) ? new Set(value) : remember(value);
  }

  /** Indexes an entry, in place of any with the same key. */
  insert(entry: Entry<K, V>): void {
    const table = this.#ownTable();
    const key = ownKey(entry.key);
    const slot = table.slotOf(key) ?? table.add(key, null);
    table.set(slot, entry.value ?? null);
    this.data.set(slot, table.entries[slot]!);
  }

  /** Indexes an entry's new value. */
  update(entry: Entry<K, V>): void {
    this.insert(entry);
  }

  /** Forgets the entry's key. */
  delete(entry: Pick<Entry<K, V>, 'key'> | Entry<K, V>): void {
    const table = this.#ownTable();
    const slot = table.slotOf(entry.key);
    if (slot === undefined) return;
    table.remove(slot);
    this.data.delete(slot, entry.key);
  }

  equals(other: unknown): boolean {
    return (
      other instanceof SimpleMapIndex &&
      this.covers(other.data.definition.extractor, other.data.definition.condition) &&
      this.ordered === other.ordered &&
      this.text === other.text &&
      this.unique === other.unique &&
      this.comparator === other.comparator
    );
  }

  toString(verbose = false): string {
    const { contents } = this;
    const traits = [this.ordered ? 'ordered' : 'unordered', `${contents.size} values`, `${this.units} bytes`];
    if (this.text) traits.push('text');
    if (this.unique) traits.push('unique');
    if (this.partial) traits.push('partial');
    const lines = [`${this.constructor.name} on ${this.name}: ${traits.join(', ')}`];
    for (const [value, keys] of verbose ? contents : []) {
      lines.push(`  ${describeValue(value)}: ${Array.from(keys, (key) => describeValue(key)).join(', ')}`);
    }
    return lines.join('\n');
  }

  /** @internal What plans and statistics call this index. */
  get name(): string {
    const { condition } = this.data.definition;
    return printable(this.extractor.toString() + (condition ? ` where ${describeCondition(condition)}` : ''));
  }

  /** @internal Whether this is the index on that extractor, under that condition. */
  covers(extractor: ValueExtractor<never>, condition: Condition | undefined): boolean {
    const own = this.data.definition.condition;
    return this.extractor.equals(extractor) && (own && condition ? conditionsEqual(own, condition) : own === condition);
  }

  /** @internal Indexes a cache's table afresh, and takes writes from that cache only. */
  attach(table: SlotTable): void {
    this.data = new SlotIndex(this.data.definition, table);
    this.#isInCache = true;
  }

  /** @internal Lets go of the cache's table, whose slots it would no longer follow. */
  detach(): void {
    this.data = new SlotIndex(this.data.definition, new SlotTable());
  }

  #ownTable(): SlotTable {
    if (this.#isInCache) throw new Error('This index belongs to a cache, which maintains it. Write to the cache.');
    return this.data.table;
  }
}
