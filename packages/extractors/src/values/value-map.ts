import { canonical } from './canonical.js';
import { Crowd, isUnhashable, type Member } from './crowd.js';
import { valuesEqual } from './equal.js';
import { familyOf } from './families.js';
import { hashValue } from './hash.js';
import { LongDecimal, isVast } from './instances/long-decimal.js';
import { isObject } from './kind.js';

/** An object key, its value, and the next key with the same hash. */
interface Link<T> extends Member<T> {
  next: Link<T> | undefined;
}

/** A Map whose keys are compared with `valuesEqual`. An object must not change while it is a key. */
export class ValueMap<T> {
  readonly #byPrimitive = new Map<unknown, T>();
  readonly #byHash = new Map<number, Link<T>>();
  #crowds: Map<string, Crowd<T>> | undefined;
  #objectCount = 0;

  get size(): number {
    return this.#byPrimitive.size + this.#objectCount;
  }

  get(given: unknown): T | undefined {
    if (typeof given === 'number' || typeof given === 'string') return this.#byPrimitive.get(given);
    const key = keyFor(given);
    if (!isObject(key)) return this.#byPrimitive.get(key);
    return (isUnhashable(key) ? this.#crowdOf(key).find(key) : this.#find(key, hashValue(key)))?.value;
  }

  set(given: unknown, value: T): void {
    const key = keyFor(given);
    if (!isObject(key)) {
      this.#byPrimitive.set(key, value);
      return;
    }
    if (isUnhashable(key)) return this.#setInCrowd(key, value);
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
    if (isUnhashable(key)) return this.#deleteFromCrowd(key);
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
    this.#crowds?.forEach(({ members }) => members.forEach(({ key, value }) => visit(value, key)));
  }

  #crowdOf(key: object): Crowd<T> {
    const crowds = (this.#crowds ??= new Map<string, Crowd<T>>());
    const family = familyOf(key);
    if (!crowds.has(family)) crowds.set(family, new Crowd());
    return crowds.get(family)!;
  }

  #setInCrowd(key: object, value: T): void {
    const crowd = this.#crowdOf(key);
    const member = crowd.find(key);
    if (member) {
      member.value = value;
    } else {
      crowd.add({ key, value });
      this.#objectCount++;
    }
  }

  #deleteFromCrowd(key: object): boolean {
    const crowd = this.#crowdOf(key);
    const member = crowd.find(key);
    if (!member) return false;
    crowd.delete(member);
    this.#objectCount--;
    return true;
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
