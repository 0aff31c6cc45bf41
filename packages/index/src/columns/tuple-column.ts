import { compareValues } from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { AnyValues } from './any-values.js';
import { sortNaturally } from './bulk-sort.js';
import { Column } from './column.js';
import { NO_VALUE } from './form.js';
import type { ForwardIndex } from './forward-index.js';
import { Prefix } from './prefix.js';

/** The tuples of a compound index, as a column for each part. */
export class TupleColumn implements ForwardIndex {
  readonly parts: readonly Column[];
  /** The slots that have null for a tuple, because the entry's whole value is null. Each of their parts is null. */
  readonly nulls = new Bitset();

  constructor(width: number, tuples: readonly unknown[], stored: readonly unknown[], isOrdered: boolean) {
    this.parts = Array.from({ length: width }, (_, i) => {
      const read = (tuple: unknown): unknown => partOf(tuple, i);
      return new Column(tuples.map(read), stored.map(read), isOrdered);
    });
    tuples.forEach((tuple, slot) => tuple === null && this.nulls.add(slot));
  }

  get length(): number {
    return this.parts[0].length;
  }

  get units(): number {
    return this.parts.reduce((bytes, part) => bytes + part.units, 0);
  }

  valueAt(slot: number): unknown {
    if (this.nulls.has(slot)) return null;
    const tuple = this.parts.map((part) => part.valueAt(slot));
    return tuple[0] === NO_VALUE ? NO_VALUE : tuple;
  }

  verbatimAt(): undefined {
    return undefined;
  }

  holds(slot: number, tuple: unknown, stored: unknown): boolean {
    const { parts } = this;
    for (let i = 0; i < parts.length; i++) if (!parts[i].holds(slot, partOf(tuple, i), partOf(stored, i))) return false;
    return this.nulls.has(slot) === (tuple === null);
  }

  set(slot: number, tuple: unknown, stored: unknown): void {
    const { parts } = this;
    for (let i = 0; i < parts.length; i++) parts[i].set(slot, partOf(tuple, i), partOf(stored, i));
    if (tuple === null) this.nulls.add(slot);
    else this.nulls.delete(slot);
  }

  truncate(length: number): void {
    for (const part of this.parts) part.truncate(length);
  }

  compareAt(slot: number, value: unknown): number {
    const { parts } = this;
    const theirs = value instanceof Prefix ? value.parts : value;
    if (!Array.isArray(theirs) || this.nulls.has(slot)) return compareValues(this.valueAt(slot), theirs);
    for (let i = 0; i < parts.length && i < theirs.length; i++) {
      const order = parts[i].form.compareAt(slot, theirs[i]);
      if (order !== 0) return order;
    }
    return theirs === value ? parts.length - theirs.length : 0;
  }

  sort(slots: number[], keys: unknown[]): number[] {
    const levels = [...this.parts.map((part) => part.form), new AnyValues(keys)];
    const sorted = sortNaturally(slots, levels);
    if (this.nulls.size === 0) return sorted;
    return [...sorted.filter((slot) => this.nulls.has(slot)), ...sorted.filter((slot) => !this.nulls.has(slot))];
  }
}

/** What is no tuple, null or `NO_VALUE`, fills every part. */
function partOf(tuple: unknown, i: number): unknown {
  return Array.isArray(tuple) ? tuple[i] : tuple;
}
