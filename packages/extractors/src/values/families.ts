import { canonical } from './canonical.js';
import { conventionsOf } from './instances/conventions.js';
import { Label } from './instances/label.js';
import { isObject } from './kind.js';

/** A place in the order that no value has: just before all of a family, or just after. */
export class FamilyEdge {
  readonly family: string;
  readonly side: -1 | 1;

  constructor(family: string, side: -1 | 1) {
    this.family = family;
    this.side = side;
  }
}

/** What a canonical value of the last kind is ordered by first. Plain objects lead, which lets `{}` end the arrays. */
export function familyOf(value: unknown): string {
  if (!isObject(value)) return typeof value;
  return value instanceof Label || value instanceof FamilyEdge ? value.family : conventionsOf(value).family;
}

/** The places around the family of `value`, if that has an order of its own. */
export function edgesAround(value: unknown): readonly [unknown, unknown] | undefined {
  const simplest = canonical(value);
  if (!isObject(simplest)) return undefined;
  const { compare, isBinary } = conventionsOf(simplest);
  if (!compare && !isBinary && !(simplest instanceof Label)) return undefined;
  return [new FamilyEdge(familyOf(simplest), -1), new FamilyEdge(familyOf(simplest), 1)];
}

/** Whether `a` and `b` are of a class whose order refuses them, as it may two amounts in different currencies. */
export function areIncomparable(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b) || a === b) return false;
  const { compare, family } = conventionsOf(a);
  if (!compare || family !== conventionsOf(b).family) return false;
  // A method that cannot even compare an instance with itself is no order.
  return compare(a, b) === undefined && compare(b, b) === 0;
}
