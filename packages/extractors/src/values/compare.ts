import { canonical, kindOfCanonical } from './canonical.js';
import { MAX_DATA_DEPTH, MAX_DATA_OBJECTS } from './data.js';
import { FamilyEdge, familyOf } from './families.js';
import { elementsOf } from './instances/bytes.js';
import { conventionsOf } from './instances/conventions.js';
import { FineInstant } from './instances/fine-instant.js';
import { Label } from './instances/label.js';
import { compareNumerics, type Numeric } from './instances/long-decimal.js';
import { attempt } from './instances/methods.js';
import { gistOf, jsonOf, ownVerdict } from './instances/state.js';
import { Kind, fieldNames, isObject, type Fields } from './kind.js';
import { isMap, isSet } from './realms.js';

/** Orders two values: negative when the first comes first, zero for a tie. */
export type Comparator<T = never> = (a: T, b: T) => number;

/** What one comparison may still look into. Values that agree that far tie, which ends cycles. */
interface Budget {
  objects: number;
  /** Levels of Sets and Maps, whose members have to be sorted first. */
  readonly sorts: number;
}

/**
 * The one order of filters, indexes, sorting and keys: null, booleans, numbers, bigints and decimals (`NaN` last),
 * strings by UTF-16 unit, Dates and instants (an invalid one last), arrays element by element, then everything else:
 * class by class, by the class's own order or by content.
 */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : compareNaNs(a, b);
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  if (a instanceof Date && b instanceof Date) return compareValues(a.getTime(), b.getTime());
  return compare(a, b, 0, { objects: MAX_DATA_OBJECTS, sorts: 3 });
}

function compare(left: unknown, right: unknown, depth: number, budget: Budget): number {
  if (left === right) return 0;
  const a = isObject(left) ? canonical(left) : left;
  const b = isObject(right) ? canonical(right) : right;
  const kind = kindOfCanonical(a);
  const otherKind = kindOfCanonical(b);
  if (kind !== otherKind) return kind < otherKind ? -1 : 1;
  if (kind === Kind.null) return 0;
  if (kind === Kind.number) return compareNumerics(a as Numeric, b as Numeric);
  if (kind === Kind.date) return compareInstants(a as Date | FineInstant, b as Date | FineInstant);
  if (kind < Kind.date) return (a as string) < (b as string) ? -1 : 1;
  if (depth >= MAX_DATA_DEPTH || --budget.objects < 0) return 0;
  if (kind === Kind.array) return compareLists(a as unknown[], b as unknown[], depth, budget);
  return compareValues(familyOf(a), familyOf(b)) || (isObject(a) ? compareKin(a, b as object, depth, budget) : 0);
}

function compareNaNs(a: number, b: number): number {
  return Number(a !== a) - Number(b !== b);
}

function compareInstants(a: Date | FineInstant, b: Date | FineInstant): number {
  const isFine = a instanceof FineInstant;
  const isOtherFine = b instanceof FineInstant;
  return (
    compareValues(isFine ? a.millis : a.getTime(), isOtherFine ? b.millis : b.getTime()) ||
    compareValues(isFine ? a.nanos : 0, isOtherFine ? b.nanos : 0)
  );
}

function compareLists(a: ArrayLike<unknown>, b: ArrayLike<unknown>, depth: number, budget: Budget): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const order = compare(a[i], b[i], depth + 1, budget);
    if (order !== 0) return order;
  }
  return Math.sign(a.length - b.length);
}

/** Compares two objects of one family. */
function compareKin(a: object, b: object, depth: number, budget: Budget): number {
  if (a instanceof FamilyEdge || b instanceof FamilyEdge) {
    return compareValues(a instanceof FamilyEdge ? a.side : 0, b instanceof FamilyEdge ? b.side : 0);
  }
  if (a instanceof Label) return compareValues(a.text, (b as Label).text);
  if (isSet(a) || isMap(a)) return compareMembers(a, b as Iterable<unknown>, depth, budget);
  const ours = conventionsOf(a);
  const theirs = conventionsOf(b);
  if (ours.isBinary) return compareLists(elementsOf(a), elementsOf(b), depth, budget);
  const ownOrder = ours.compare?.(a, b);
  if (ownOrder !== undefined) return ownOrder;
  if (ours.equals && ownVerdict(a, b, ours, theirs) && gistOf(a, ours) === gistOf(b, theirs)) return 0;
  const magnitude = ours.magnitude && attempt(ours.magnitude, a);
  const otherMagnitude = theirs.magnitude && attempt(theirs.magnitude, b);
  if (typeof magnitude === 'number' && typeof otherMagnitude === 'number')
    return compareValues(magnitude, otherMagnitude);
  return (
    (ours.equals && !ours.hashCode ? compareValues(gistOf(a, ours), gistOf(b, theirs)) : 0) ||
    compareLists(sortedFields(a), sortedFields(b), depth, budget) ||
    compare(jsonOf(a, ours), jsonOf(b, theirs), depth + 1, budget)
  );
}

function compareMembers(a: Iterable<unknown>, b: Iterable<unknown>, depth: number, budget: Budget): number {
  if (budget.sorts === 0) return 0;
  const inner = { objects: budget.objects, sorts: budget.sorts - 1 };
  const sorted = (members: Iterable<unknown>): unknown[] =>
    Array.from(members, (member) => member ?? null).sort((x, y) => compare(x, y, depth + 1, { ...inner }));
  return compareLists(sorted(a), sorted(b), depth, inner);
}

/** Names and values in turn. */
function sortedFields(value: object): unknown[] {
  const fields: unknown[] = [];
  for (const name of fieldNames(value).sort()) fields.push(name, (value as Fields)[name]);
  return fields;
}

/** The order that `comparator` gives, or the natural one. Nulls are least, and `NaN` from a comparator is a tie. */
export function withNullsFirst(comparator: Comparator | undefined): Comparator<unknown> {
  if (!comparator) return compareValues;
  return (a, b) => (a === null || b === null ? compareValues(a, b) : Number(comparator(a as never, b as never)) || 0);
}
