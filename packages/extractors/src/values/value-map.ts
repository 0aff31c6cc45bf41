import { canonical } from './canonical.js';
import { valuesEqual } from './equal.js';
import { hashValue } from './hash.js';
import { LongDecimal, isVast } from './instances/long-decimal.js';
import { isObject } from './kind.js';

/** An object key, its value, and the next key with the same hash. */
interface Link<T> {
  readonly key: object;
  value: T;
  next: Link<T> | undefined;
}

/** A Map whose keys are compared with `valuesEqual`. An object must not change while it is a key. */
export class ValueMap<T> {
  readonly #byPrimitive = new Map<unknown, T>();
  readonly #byHash = new Map<number, Link<T>>();
  #objectCount = 0;

  get size(): number {
    return this.#byPrimitive.size + this.#objectCount;
  }

  get(given: unknown): T | undefined {
    if (typeof given === 'number' || typeof given === 'string') return this.#byPrimitive.get(given);
    const key = keyFor(given);
    return isObject(key) ? this.#find(key, hashValue(key))?.value : this.#byPrimitive.get(key);
  }

  set(given: unknown, value: T): void {
    const key = keyFor(given);
    if (!isObject(key)) {
      this.#byPrimitive.set(key, value);
      return;
    }
    const hash = hashValue(key);
    const link = this.#find(key, hash);
    if (link) {
      link.value = value;
    } else {
      this.#byHash.set(hash, { key, value, next: this.#byHash.get(hash) });
      this.#objectCount++;
    }
  }

  delete(given: unknown): boolean {
    const key = keyFor(given);
    if (!isObject(key)) return this.#byPrimitive.delete(key);
    const hash = hashValue(key);
    const link = this.#find(key, hash);
    if (!link) return false;
    let before = this.#byHash.get(hash)!;
    if (before !== link) {
      while (before.next !== link) before = before.next!;
      before.next = link.next;
    } else if (link.next) {
      this.#byHash.set(hash, link.next);
    } else {
      this.#byHash.delete(hash);
    }
    this.#objectCount--;
    return true;
  }

  /** Visits each value with the canonical form of its key. */
  forEach(visit: (value: T, key: unknown) => void): void {
    this.#byPrimitive.forEach(visit);
    for (const first of this.#byHash.values()) {
      for (let link: Link<T> | undefined = first; link; link = link.next) visit(link.value, link.key);
    }
  }

  #find(key: object, hash: number): Link<T> | undefined {
    let link = this.#byHash.get(hash);
    while (link && !valuesEqual(link.key, key)) link = link.next;
    return link;
  }
}

function keyFor(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'string') return value;
  return isVast(value) ? LongDecimal.of(value) : canonical(value);
}
