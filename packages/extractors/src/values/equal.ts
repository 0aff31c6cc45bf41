import { canonical } from './canonical.js';
import { compareValues } from './compare.js';
import { hashValue } from './hash.js';
import { conventionsOf } from './instances/conventions.js';
import { FineInstant } from './instances/fine-instant.js';
import { Label } from './instances/label.js';
import { LongDecimal } from './instances/long-decimal.js';
import { gistOf, isOpaque, jsonOf, ownVerdict } from './instances/state.js';
import { fieldNames, isObject, isPlainObject, type Fields } from './kind.js';
import { isDate, isMap, isSet } from './realms.js';

/** Small values are compared without the cost of watching for cycles. */
const UNWATCHED_PAIRS = 32;

/**
 * The one equality of filters, indexes and keys. Null and undefined are equal, as are `1` and `1n`, `0` and `-0`, and
 * two `NaN`s. A decimal is a number, and an instant a Date. Arrays, plain objects, Sets, Maps and bytes are equal by
 * content; other instances by their class's `equals`, or else by their order, fields and what `toJSON` shows.
 */
export function valuesEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'string' || typeof b === 'string') return false;
  const left = canonical(a);
  const right = canonical(b);
  if (!isObject(left) && !isObject(right)) return left === right || (left !== left && right !== right);
  if (isAtom(left) || isAtom(right)) return compareValues(left, right) === 0;
  return isObject(left) && isObject(right) && new Comparison().run(left, right);
}

/** Whether a canonical value is an object with no members, which equals just what it ties with. */
function isAtom(value: unknown): boolean {
  return isDate(value) || value instanceof Label || value instanceof LongDecimal || value instanceof FineInstant;
}

/** Compares two object graphs without recursion. A pair met again is taken as equal, which ends cycles. */
class Comparison {
  readonly #pending: object[] = [];
  readonly #outer: Comparison | undefined;
  #met: Map<object, Set<object>> | undefined;
  #pairs: number;

  constructor(outer?: Comparison) {
    this.#outer = outer;
    this.#pairs = outer ? outer.#pairs : 0;
  }

  run(a: unknown, b: unknown): boolean {
    if (!this.#expect(a, b)) return false;
    while (this.#pending.length > 0) {
      const right = this.#pending.pop()!;
      const left = this.#pending.pop()!;
      if (!this.#metBefore(left, right) && !this.#surfacesEqual(left, right)) return false;
    }
    return true;
  }

  /** Compares what has no members now, and puts the rest off. */
  #expect(a: unknown, b: unknown): boolean {
    if (a === b || !isObject(a) || !isObject(b)) return valuesEqual(a, b);
    const left = canonical(a);
    const right = canonical(b);
    if (left !== a || right !== b || isAtom(a) || isAtom(b)) return valuesEqual(left, right);
    this.#pending.push(a, b);
    return true;
  }

  #metBefore(a: object, b: object): boolean {
    if (++this.#pairs <= UNWATCHED_PAIRS) return false;
    if (this.#assumes(a, b)) return true;
    this.#met ??= new Map();
    this.#met.set(a, (this.#met.get(a) ?? new Set<object>()).add(b));
    return false;
  }

  #assumes(a: object, b: object): boolean {
    return this.#met?.get(a)?.has(b) === true || (this.#outer !== undefined && this.#outer.#assumes(a, b));
  }

  #surfacesEqual(a: object, b: object): boolean {
    if (Array.isArray(a)) return Array.isArray(b) && this.#elementsEqual(a, b);
    if (isSet(a)) return isSet(b) && a.size === b.size && this.#membersEqual(a, b);
    if (isMap(a)) return isMap(b) && a.size === b.size && this.#membersEqual(a, b);
    return isPlainObject(a) ? isPlainObject(b) && this.#fieldsEqual(a, b) : this.#instancesEqual(a, b);
  }

  #instancesEqual(a: object, b: object): boolean {
    const ours = conventionsOf(a);
    const theirs = conventionsOf(b);
    if (ours.family !== theirs.family) return false;
    if (ours.isBinary) return compareValues(a, b) === 0;
    const hasSay = (ours.equals ?? ours.compare) !== undefined;
    const verdict = hasSay ? ownVerdict(a, b, ours, theirs) : undefined;
    // Equal values must hash alike, even if a class's `hashCode` is at odds with its `equals`.
    if (verdict === false || (hasSay && !Object.is(gistOf(a, ours), gistOf(b, theirs)))) return false;
    if (verdict && (ours.equals ?? theirs.equals)) return true;
    // An order may overlook much, as that of tasks by priority does, so a tie has to show the same state as well.
    if (!verdict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    if (!this.#fieldsEqual(a as Fields, b as Fields)) return false;
    const json = jsonOf(a, ours);
    const otherJson = jsonOf(b, theirs);
    return (verdict ?? (!isOpaque(a, json) && !isOpaque(b, otherJson))) && this.#expect(json, otherJson);
  }

  #elementsEqual(a: unknown[], b: unknown[]): boolean {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!this.#expect(a[i], b[i])) return false;
    return true;
  }

  #fieldsEqual(a: Fields, b: Fields): boolean {
    const names = fieldNames(a);
    return (
      names.length === fieldNames(b).length &&
      names.every((name) => Object.hasOwn(b, name) && this.#expect(a[name], b[name]))
    );
  }

  /** Pairs the members off. A failed pairing must not leave assumptions behind, so each gets its own comparison. */
  #membersEqual(a: Iterable<unknown>, b: Iterable<unknown>): boolean {
    const unpaired = new Map<number, unknown[]>();
    for (const member of b) {
      const hash = hashValue(member);
      if (!unpaired.get(hash)?.push(member)) unpaired.set(hash, [member]);
    }
    for (const member of a) {
      const rivals = unpaired.get(hashValue(member)) ?? [];
      const found = rivals.findIndex((rival) =>
        rivals.length === 1 ? this.#expect(member, rival) : new Comparison(this).run(member, rival),
      );
      if (found < 0) return false;
      rivals.splice(found, 1);
    }
    return true;
  }
}
