import { NOT_DATA, ValueMap, copyData, hashValue, isCollection, isObject, remember } from '@trl/extractors';
import { Bitset } from '../slots/bitset.js';
import { post, postingBytes, unpost, type Posting } from '../slots/posting.js';
import { NO_SLOTS, type Slots } from '../slots/slots.js';

/**
 * The part of an index for values that cannot be keys of its inverse. A collection is posted under each element.
 * Whatever is not plain data, such as a class instance, can be changed behind our back; it is posted under the hash it
 * had, and only gives candidates.
 */
export class IrregularValues {
  /** The slots whose values are here. */
  readonly slots = new Bitset();
  readonly #byElement = new ValueMap<Posting>();
  readonly #byHash = new ValueMap<Posting>();
  readonly #hashesBySlot = new Map<number, number[]>();

  /** Whether something is only known by its hash. */
  get hasHashes(): boolean {
    return this.#byHash.size > 0;
  }

  get distinctCount(): number {
    return this.#byElement.size + this.#byHash.size;
  }

  /** Estimated bytes. */
  get units(): number {
    let bytes = this.#hashesBySlot.size * 120;
    for (const postings of [this.#byElement, this.#byHash]) postings.forEach((p) => (bytes += 48 + postingBytes(p)));
    return bytes;
  }

  /** The slots whose collection holds `element`, if that is plain data. */
  holdersOf(element: unknown): Slots {
    return this.#byElement.get(element) ?? NO_SLOTS;
  }

  /** The slots whose value or one of whose elements may equal `value`, and is not plain data. */
  lookalikesOf(value: unknown): Slots {
    return this.hasHashes ? (this.#byHash.get(hashValue(value)) ?? NO_SLOTS) : NO_SLOTS;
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
    for (const element of data) post(this.#byElement, element, slot);
    for (const hash of hashes) post(this.#byHash, hash, slot);
    if (hashes.length > 0) this.#hashesBySlot.set(slot, hashes);
    this.slots.add(slot);
    return kept;
  }

  remove(kept: unknown, slot: number): void {
    if (isCollection(kept)) for (const element of kept) unpost(this.#byElement, element, slot);
    for (const hash of this.#hashesBySlot.get(slot) ?? NO_SLOTS) unpost(this.#byHash, hash, slot);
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
