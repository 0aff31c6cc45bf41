import { cite, messageOf, SerializationError } from '../../errors.js';
import { isIdentifier } from '../../syntax/spelling.js';
import { encodeBase64, isBuiltInName } from '../built-ins.js';
import { mappingsOf, type TypeMapping } from '../mappings.js';
import type { SerializeOptions } from '../options.js';

/** An object as a list or a compound, one level deep. */
export interface Description {
  /** Nothing for a list. */
  readonly name: string | undefined;
  readonly members: readonly string[] | undefined;
  readonly values: readonly unknown[];
  /** Whether reading needs the values before the object can exist. */
  readonly isConstructed: boolean;
}

/** Each hole is written as `undefined`, and an array of a billion holes takes no memory until then. */
const MAX_HOLES = 1_000_000;

/** Says what an object is written as, or throws a `SerializationError` that has no path yet. */
export function describe(value: object, options: SerializeOptions): Description {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return withMembers('object', value, options);
  const mappings = mappingsOf(options);
  const mapping = mappings.typeWithPrototype(prototype);
  if (mapping) return describeMapped(value, mapping, options);

  // Names are compared, not classes, so that values from another realm are recognised too.
  const className = classNameOf(prototype);
  const tag = tagOf(value);
  if (tag !== 'Object') {
    const isExact = className === tag || (className === 'Buffer' && tag === 'Uint8Array');
    const description = isExact ? describeBuiltIn(value, tag, options) : undefined;
    return description ?? refuse(`An instance of ${cite(className || tag)}`, 'map its class, with deconstruct');
  }
  if (className === 'Object' && Object.getPrototypeOf(prototype) === null) return withMembers('object', value, options);

  const subject = `An instance of ${className ? cite(className) : 'a class without a name'}`;
  if (options.strict) refuse(subject, 'under strict, its class must be mapped');
  const isUsable = isIdentifier(className) && !isBuiltInName(className) && !mappings.has(className);
  const description = withMembers(isUsable ? className : 'object', value, options);
  return description.values.length > 0 ? description : refuse(subject, 'it has no own fields, so map its class');
}

/** The names of an object's members, in the order they are written. */
export function membersOf(value: object, { sortMembers, strict }: SerializeOptions): string[] {
  if (strict && hasSymbolKeys(value)) refuse('An object with a symbol as a key', 'under strict, nothing is dropped');
  return sortMembers ? Object.keys(value).sort() : Object.keys(value);
}

function withMembers(name: string, value: object, options: SerializeOptions): Description {
  const members = membersOf(value, options);
  const values = members.map((member) => (value as Record<string, unknown>)[member]);
  return { name, members, values, isConstructed: false };
}

function describeMapped(value: object, { name, conversion }: TypeMapping, options: SerializeOptions): Description {
  if (!conversion.deconstruct) {
    if (!conversion.construct && tagOf(value) === 'Object') return withMembers(name, value, options);
    refuse(`An instance of the class mapped as ${cite(name)}`, 'its mapping needs deconstruct');
  }
  let values: unknown;
  try {
    values = conversion.deconstruct(value);
  } catch (cause) {
    throw new SerializationError(`Cannot deconstruct ${cite(name)}: ${messageOf(cause)}`, '', { cause });
  }
  if (!Array.isArray(values)) refuse(cite(name), 'deconstruct must return an array');
  return { name, members: undefined, values, isConstructed: true };
}

function describeBuiltIn(value: object, tag: string, { strict }: SerializeOptions): Description | undefined {
  const compound = (name: string | undefined, values: unknown[], isConstructed: boolean): Description => {
    // Listing the keys of bytes would make a string for each byte.
    if (strict && name !== 'bytes' && hasExtraKeys(value)) {
      refuse(`A value of type ${tag} with holes or properties of its own`, 'under strict, nothing is dropped');
    }
    return { name, members: undefined, values, isConstructed };
  };
  switch (tag) {
    case 'Array':
      if (hasTooManyHoles(value as unknown[])) refuse('An array with over a million holes', 'use a Map');
      return compound(undefined, value as unknown[], false);
    case 'Map':
      return compound('map', [...(value as Map<unknown, unknown>)], false);
    case 'Set':
      return compound('set', [...(value as Set<unknown>)], false);
    case 'Date':
      return compound('date', [Number.isNaN((value as Date).getTime()) ? NaN : (value as Date).toISOString()], true);
    case 'RegExp':
      return compound('regexp', [(value as RegExp).source, (value as RegExp).flags], true);
    case 'Uint8Array':
      return compound('bytes', [encodeBase64(value as Uint8Array)], true);
    default:
      return undefined;
  }
}

function hasTooManyHoles(array: readonly unknown[]): boolean {
  if (array.length <= MAX_HOLES) return false;
  let holes = 0;
  for (let i = 0; i < array.length && holes <= MAX_HOLES; i++) if (!(i in array)) holes++;
  return holes > MAX_HOLES;
}

function hasExtraKeys(value: object): boolean {
  const keys = Object.keys(value);
  const length = Array.isArray(value) ? value.length : 0;
  // Indexes are listed first, so a property that makes up for a hole shows in the last place.
  return keys.length !== length || (length > 0 && keys[length - 1] !== `${length - 1}`) || hasSymbolKeys(value);
}

function hasSymbolKeys(value: object): boolean {
  return Object.getOwnPropertySymbols(value).some((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}

function classNameOf(prototype: object): string {
  const type: unknown = Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
  return typeof type === 'function' && typeof type.name === 'string' ? type.name : '';
}

/** `Object`, unless the value keeps its state outside its fields, as the built-in classes do. */
function tagOf(value: object): string {
  return Array.isArray(value) ? 'Array' : Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function refuse(subject: string, advice: string): never {
  throw new SerializationError(`${subject} cannot be written: ${advice}`);
}
