import { identityOf } from '../identity.js';
import { className, isPlainObject } from '../kind.js';
import { isDate, isMap, isSet } from '../realms.js';
import { binaryFamilyOf } from './bytes.js';
import { attempt, methodOf, ownerOf, type Method } from './methods.js';
import { COMPARISONS, calendarReader, decimalReader, identifierReader, instantReader } from './readers.js';

/** What the methods of a class say about its instances. Fields never count, whatever they are named. */
export interface Conventions {
  /** Only values of one family are equal, and families are ordered by this name. Plain objects have the least. */
  readonly family: string;
  readonly isBinary?: boolean;
  /** Gives the number, the instant or the label that an instance amounts to. */
  readonly read?: Method;
  /** The class's own order. It gives undefined for a pair that it cannot compare. */
  readonly compare?: (a: object, b: object) => number | undefined;
  readonly equals?: Method;
  readonly hashCode?: Method;
  readonly toJSON?: Method;
  /** The `valueOf` of a class of values, such as durations. */
  readonly magnitude?: Method;
}

const PLAIN: Conventions = { family: '' };

/** Bundlers give many classes one short name, so such a name does not show two of them to be copies of one. */
const MAX_MINIFIED_LENGTH = 2;

const byPrototype = new WeakMap<object, Conventions>();

/** The conventions that the class of `value` follows. */
export function conventionsOf(value: object): Conventions {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return PLAIN;
  let conventions = byPrototype.get(prototype);
  if (!conventions) byPrototype.set(prototype, (conventions = study(value, prototype)));
  return conventions;
}

function study(value: object, prototype: object): Conventions {
  if (isPlainObject(value) || isDate(value) || Array.isArray(value)) return PLAIN;
  if (isSet(value) || isMap(value)) return { family: isSet(value) ? 'Set' : 'Map' };
  const binaryFamily = binaryFamilyOf(value);
  if (binaryFamily) return { family: binaryFamily, isBinary: true };

  const order = orderOf(prototype);
  const equals = methodOf(prototype, 'equals');
  const toJSON = methodOf(prototype, 'toJSON');
  // Subclasses are of the family of the class that they have their order or equality from.
  const founder = order?.owner ?? (equals && ownerOf(prototype, 'equals'));
  const name = founder ? nameOf(founder) : className(value);
  const mark = founder && (name.length <= MAX_MINIFIED_LENGTH || name === 'Object') ? ` ${identityOf(founder)}` : '';
  const labelReader = order ? calendarReader : equals && identifierReader;
  return {
    family: `class ${name}${order ? ' ordered' : equals ? ' equated' : ''}${mark}`,
    read: decimalReader(prototype) ?? instantReader(prototype) ?? labelReader?.(prototype, `class ${name} labelled`),
    compare: order?.compare,
    equals,
    hashCode: equals && methodOf(prototype, 'hashCode'),
    toJSON,
    magnitude: (equals ?? toJSON) && methodOf(prototype, 'valueOf'),
  };
}

function orderOf(prototype: object): (Pick<Conventions, 'compare'> & { owner: object }) | undefined {
  const type = methodOf(prototype, 'constructor');
  const ofTwo = type && methodOf(type, 'compare');
  if (ofTwo) {
    const owner = (ownerOf(type, 'compare') as { prototype?: object }).prototype ?? prototype;
    return { owner, compare: (a, b) => signOf(attempt(ofTwo, type, a, b)) };
  }
  const name = COMPARISONS.find((each) => methodOf(prototype, each));
  if (name === undefined) return undefined;
  const method = methodOf(prototype, name)!;
  return { owner: ownerOf(prototype, name)!, compare: (a, b) => signOf(attempt(method, a, b)) };
}

function signOf(order: unknown): number | undefined {
  if (typeof order !== 'number' && typeof order !== 'bigint') return undefined;
  return order < 0 ? -1 : order > 0 ? 1 : Number.isNaN(order) ? undefined : 0;
}

/** The name that two copies of a library give to one class. */
function nameOf(prototype: object): string {
  const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return typeof tag === 'string' ? tag : className(Object.create(prototype) as object);
}
