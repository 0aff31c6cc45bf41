import { isObjectPrototype, isSet } from './realms.js';

/** The kinds of value, in their order. */
export const Kind = { null: 0, boolean: 1, number: 2, string: 3, date: 4, array: 5, other: 6 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/** An object seen as its fields. */
export type Fields = Readonly<Record<string, unknown>>;

/** Whether `value` is an object of any class. Null and functions are not. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether `value` was made by a literal or by `Object.create(null)`. */
export function isPlainObject(value: object): value is Fields {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || prototype === null || isObjectPrototype(prototype);
}

/** Whether `value` is an array or a Set: what the Contains filters look into. */
export function isCollection(value: unknown): value is readonly unknown[] | ReadonlySet<unknown> {
  return Array.isArray(value) || isSet(value);
}

/** The names of the own fields that count: a null field is the same as a missing one. */
export function fieldNames(value: object): string[] {
  return Object.keys(value).filter((name) => (value as Fields)[name] != null);
}

/** The name of an object's class. */
export function className(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  return prototype?.constructor?.name || 'Object';
}
