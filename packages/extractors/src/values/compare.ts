import { MAX_DATA_DEPTH, MAX_DATA_OBJECTS } from './data.js';
import { Kind, className, fieldNames, isObject, isPlainObject, kindOf, type Fields } from './kind.js';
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
 * The one order of filters, indexes, sorting and keys: null, booleans, numbers and bigints (`NaN` last), strings by
 * UTF-16 unit, Dates (an invalid one last), arrays element by element, then everything else by content.
 */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : compareNaNs(a, b);
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  return compare(a, b, 0, { objects: MAX_DATA_OBJECTS, sorts: 3 });
}

function compare(a: unknown, b: unknown, depth: number, budget: Budget): number {
  if (a === b) return 0;
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (kind !== otherKind) return kind < otherKind ? -1 : 1;
  if (kind === Kind.null) return 0;
  if (kind === Kind.date) return compareValues((a as Date).getTime(), (b as Date).getTime());
  if (kind < Kind.date)
    return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : compareNaNs(a, b);
  if (depth >= MAX_DATA_DEPTH || --budget.objects < 0) return 0;
  if (kind === Kind.array) return compareLists(a as unknown[], b as unknown[], depth, budget);
  return compareValues(familyOf(a), familyOf(b)) || (isObject(a) ? compareContents(a, b as object, depth, budget) : 0);
}

function compareNaNs(a: unknown, b: unknown): number {
  return Number(a !== a) - Number(b !== b);
}

function compareLists(a: readonly unknown[], b: readonly unknown[], depth: number, budget: Budget): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const order = compare(a[i], b[i], depth + 1, budget);
    if (order !== 0) return order;
  }
  return Math.sign(a.length - b.length);
}

/** Plain objects come first, which lets `{}` mark the end of the arrays. */
function familyOf(value: unknown): string {
  if (!isObject(value)) return typeof value;
  if (isPlainObject(value)) return '';
  return isSet(value) ? 'Set' : isMap(value) ? 'Map' : `class ${className(value)}`;
}

function compareContents(a: object, b: object, depth: number, budget: Budget): number {
  if (!(isSet(a) || isMap(a))) return compareLists(sortedFields(a), sortedFields(b), depth, budget);
  if (budget.sorts === 0) return 0;
  const inner = { objects: budget.objects, sorts: budget.sorts - 1 };
  const sorted = (members: Iterable<unknown>): unknown[] =>
    Array.from(members, (member) => member ?? null).sort((x, y) => compare(x, y, depth + 1, { ...inner }));
  return compareLists(sorted(a), sorted(b as Iterable<unknown>), depth, inner);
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
