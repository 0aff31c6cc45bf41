import type { Entry } from '../entry.js';
import { describeValue } from '../values/describe.js';
import { toExtractor } from './chained-extractor.js';
import { ValueExtractor, type ExtractorLike } from './value-extractor.js';

/** The least that a filter is. */
export interface Condition<in V = unknown> {
  /** Whether the entry passes. */
  evaluateEntry(entry: Entry<unknown, V>): boolean;
  /** Whether `other` is the same filter. Without this, a filter is equal only to itself. */
  equals?(other: unknown): boolean;
  /** The filter as text, for plans and messages. */
  toExpression?(): string;
}

/** Refuses anything that is not a filter. */
export function checkCondition(filter: unknown): asserts filter is Condition {
  if (typeof (filter as Partial<Condition> | null)?.evaluateEntry === 'function') return;
  const hint = typeof filter === 'function' ? ' Wrap a function in Filters.predicate().' : '';
  throw new TypeError(`Expected a filter, but got ${describeValue(filter)}.${hint}`);
}

/** Whether two filters are the same. */
export function conditionsEqual(a: Condition<never>, b: Condition<never>): boolean {
  return a === b || a.equals?.(b) === true;
}

/** A filter as text, be it built in or a user's. */
export function describeCondition(filter: Condition<never>): string {
  if (filter.toExpression) return filter.toExpression();
  const name = (filter.constructor as { name?: string } | undefined)?.name;
  return `<${name && name !== 'Object' ? name : 'custom filter'}>`;
}

/** Makes `addIndex` hold only the entries that pass a filter. Used anywhere else, it gives null for the others. */
export class ConditionalExtractor<V = unknown, T = unknown> extends ValueExtractor<V, T> {
  /** What an entry must pass. */
  readonly filter: Condition<V>;
  /** What is read from the entries that pass. */
  readonly extractor: ValueExtractor<V, T>;

  constructor(filter: Condition<V>, extractor: ExtractorLike<V, string, T>) {
    checkCondition(filter);
    const inner = toExtractor(extractor);
    super(inner.canonicalName, `.if(${inner.signature})`, [filter]);
    this.filter = filter;
    this.extractor = inner as ValueExtractor<V, T>;
    Object.freeze(this);
  }

  extract(target: V | null | undefined): T | null {
    return target == null ? null : this.extractFromEntry({ key: undefined, value: target });
  }

  override extractFromEntry(entry: Entry<unknown, V>): T | null {
    return this.filter.evaluateEntry(entry) ? this.extractor.extractFromEntry(entry) : null;
  }

  override equals(other: unknown): boolean {
    return (
      other instanceof ConditionalExtractor &&
      this.extractor.equals(other.extractor) &&
      conditionsEqual(this.filter, other.filter as Condition)
    );
  }

  toString(): string {
    return `<${this.extractor.toString()} where ${describeCondition(this.filter)}>`;
  }
}
