import { remember } from '../values/data.js';
import { describeValue } from '../values/describe.js';
import { valuesEqual } from '../values/equal.js';
import { conventionsOf } from '../values/instances/conventions.js';
import { isObject } from '../values/kind.js';

/** Words that CohQL would not read as the name of a field. */
const RESERVED = new Set(
  (
    'all and any as asc between by contains date desc distinct escape false from group having ilike in infinity is ' +
    'key like limit nan not null offset or order select set true value where xor'
  ).split(' '),
);

/** Refuses a name that is not a string. */
export function checkName(name: unknown, what: string): asserts name is string {
  if (typeof name !== 'string') throw new TypeError(`Expected the name of ${what}, but got ${describeValue(name)}.`);
}

/** The arguments of a method as they are now. Refuses what is not an array of them. */
export function ownArguments(args: readonly unknown[] | null | undefined): readonly unknown[] {
  if (args == null || Array.isArray(args)) return Object.freeze(Array.from<unknown, unknown>(args ?? [], remember));
  throw new TypeError(`Expected an array of arguments, but got ${describeValue(args)}.`);
}

/** Whether a method gets the same from both lists. It may see more than equality does, such as an instant's zone. */
export function argumentsAlike(a: readonly unknown[], b: readonly unknown[]): boolean {
  return valuesEqual(a, b) && a.every((ours, i) => ours === b[i] || !(hasOwnEquality(ours) || hasOwnEquality(b[i])));
}

function hasOwnEquality(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { read, equals, compare } = conventionsOf(value);
  return (read ?? equals ?? compare) !== undefined;
}

/** What an extractor reads from, by Coherence's numbers: 0 is the entry's value, and 1 its key. */
export type Target = 0 | 1;

/** The signature of reading from `target`, which for a key is that of a `KeyExtractor`. Refuses any other target. */
export function targetSignature(target: unknown): string {
  if (target === 0 || target === 1) return target === 1 ? '@' : '';
  throw new TypeError(`A target is 0 for the value or 1 for the key, but got ${describeValue(target)}.`);
}

/** Whether `name` is spelt as a bean's accessor is: `getAge` or `isAdult`. */
export function isAccessorName(name: string): boolean {
  return /^(?:get|is)\p{Lu}/u.test(name);
}

/** One literal name as CohQL spells it. */
export function quoteName(name: string): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name.toLowerCase());
  return isBare ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** The property that `getFoo` or `isFoo` stands for, or undefined for any other method. */
export function propertyOfAccessor(method: string): string | undefined {
  const rest = /^(?:get|is)(.+)$/s.exec(method)?.[1];
  return rest && rest[0].toLowerCase() + rest.slice(1);
}

/** The signature of reading a property. */
export function propertySignature(property: string): string {
  return `.${JSON.stringify(property)}`;
}

/** The signature of calling a method with so many arguments. */
export function callSignature(method: string, argumentCount: number): string {
  return `.${JSON.stringify(method)}(${argumentCount})`;
}

/** A method call as CohQL spells it, or in angle brackets when it cannot. */
export function describeCall(method: string, args: readonly unknown[]): string {
  const call = `${quoteName(method)}(${args.map((argument) => describeValue(argument)).join(', ')})`;
  return args.length === 0 && quoteName(method) === method ? call : `<${call}>`;
}
