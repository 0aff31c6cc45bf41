import { NOT_DATA, copyData, hashValue, isCollection, isObject, remember } from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { NO_SLOTS, type Slots } from '../slots/slots.js';
import { Postings } from './postings.js';

/**
 * The part of an index for values that cannot be keys of its inverse. A collection is posted under each element.
 * Whatever is not plain data, such as a class instance, can be changed behind our back; it is posted under the hash it
 * had, and only gives candidates.
 */
export class IrregularValues {
  /** The slots whose values are here. */
  readonly slots = new Bitset();
  readonly #byElement = new Postings();
  readonly #byHash = new Postings();
  readonly #hashesBySlot = new Map<number, number[]>();

  /** Whether something is only known by its hash. */
  get hasHashes(): boolean {
    return this.#byHash.distinctCount > 0;
  }

  get distinctCount(): number {
    return this.#byElement.distinctCount + this.#byHash.distinctCount;
  }

  /** Estimated bytes. */
  get units(): number {
    return this.#hashesBySlot.size * 120 + this.#byElement.units + this.#byHash.units;
  }

  /** The slots whose collection holds `element`, if that is plain data. */
  holdersOf(element: unknown): Slots {
    return this.#byElement.slotsOf(element);
  }

  /** The slots whose value or one of whose elements may equal `value`, and is not plain data. */
  lookalikesOf(value: unknown): Slots {
    return this.hasHashes ? this.#byHash.slotsOf(hashValue(value)) : NO_SLOTS;
  }

  /** Posts `value`, and returns what to remember of it for `remove`. Posts nothing if reading it throws. */
  add(value: unknown, slot: number): unknown {
    const kept = isCollection(value) ? rememberElements(value) : value;
    const data: unknown[] = [];
    const hashes: number[] = [];
    for (const part of isCollection(kept) ? kept : [kept]) {
      if (copyData(part) === NOT_DATA) hashes.push(hashValue(part));
      else data.push(part);
    }
    for (const element of data) this.#byElement.add(slot, element);
    for (const hash of hashes) this.#byHash.add(slot, hash);
    if (hashes.length > 0) this.#hashesBySlot.set(slot, hashes);
    this.slots.add(slot);
    return kept;
  }

  remove(kept: unknown, slot: number): void {
    if (isCollection(kept)) for (const element of kept) this.#byElement.remove(slot, element);
    for (const hash of this.#hashesBySlot.get(slot) ?? NO_SLOTS) this.#byHash.remove(slot, hash);
    this.#hashesBySlot.delete(slot);
    this.slots.delete(slot);
    if (this.slots.size === 0) this.slots.resize(0);
  }
}

function rememberElements(collection: readonly unknown[] | ReadonlySet<unknown>): Iterable<unknown> {
  if (!Array.isArray(collection)) return new Set(Array.from(collection, remember));
  const cannotChange = Object.isFrozen(collection) && !collection.some(isObject);
  return cannotChange ? (collection as unknown[]) : Object.freeze(Array.from<unknown, unknown>(collection, remember));
}
