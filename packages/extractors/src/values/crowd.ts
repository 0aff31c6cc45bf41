import { valuesEqual } from './equal.js';
import { hashValue } from './hash.js';
import { conventionsOf } from './instances/conventions.js';
import { gistOf, jsonOf, ownVerdict } from './instances/state.js';

/** Up to this many, members are tried one by one, which needs no trust in their order. */
const FEW = 64;

/** A key and its value. */
export interface Member<T> {
  readonly key: object;
  value: T;
}

/** Whether only its class can tell what `key` equals, so that all of the class have one hash. */
export function isUnhashable(key: object): boolean {
  const conventions = conventionsOf(key);
  return (conventions.equals ?? conventions.compare) !== undefined && gistOf(key, conventions) === null;
}

/** The unhashable keys of one family in a `ValueMap`. They are searched by their own order for as long as it answers. */
export class Crowd<T> {
  readonly members: Member<T>[] = [];
  #isSorted = true;

  find(key: object): Member<T> | undefined {
    const { members } = this;
    const conventions = conventionsOf(key);
    const start = members.length > FEW ? this.#placeOf(key) : undefined;
    for (let i = start ?? 0; i < members.length; i++) {
      const rival = members[i].key;
      if (start !== undefined && compareInCrowd(key, rival) === -1) break;
      const isRuledOut = rival !== key && ownVerdict(key, rival, conventions, conventions) === false;
      if (!isRuledOut && valuesEqual(key, rival)) return members[i];
    }
    return undefined;
  }

  add(member: Member<T>): void {
    const place = this.#placeOf(member.key);
    this.#isSorted = place !== undefined;
    this.members.splice(place ?? this.members.length, 0, member);
  }

  delete(member: Member<T>): void {
    this.members.splice(this.members.indexOf(member), 1);
  }

  /** How many members come before `key`, if that can be told. */
  #placeOf(key: object): number | undefined {
    if (!conventionsOf(key).compare || !this.#isSorted) return undefined;
    let [low, high] = [0, this.members.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compareInCrowd(key, this.members[middle].key);
      if (order === undefined || compareInCrowd(this.members[middle].key, key) !== -order) return undefined;
      if (order > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The class's own order. Without an `equals`, ties that show another state differ, so a hash of that parts them. */
function compareInCrowd(a: object, b: object): number | undefined {
  const { compare, equals } = conventionsOf(a);
  const order = compare?.(a, b);
  return order === 0 && !equals ? Math.sign(hashOfState(a) - hashOfState(b)) : order;
}

function hashOfState(value: object): number {
  return hashValue([{ ...value }, jsonOf(value, conventionsOf(value))]);
}
