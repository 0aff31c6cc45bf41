import { identityOf, isDate, isMap, isObject, isRegExp, isSet } from '@trl/extractors';
import equal from 'fast-deep-equal';

/** A value that is deeper or larger than this, as any with a cycle is, counts as changed. */
const MAX_DEPTH = 100;
const MAX_OBJECTS = 1_000_000;

/** How private state looks in the source of a class: `#private` fields, as written or compiled, or a WeakMap. */
const PRIVATE_STATE = /\.#|[pP]rivate(Field)?(Get|Set|Add|Init)|\.[gs]et\(this[,)]/;

/** Where a class, or one that it extends, may keep state other than in fields. */
interface Hiding {
  readonly isPrivate: boolean;
  readonly isNative: boolean;
}

const NOTHING_HIDDEN: Hiding = { isPrivate: false, isNative: false };
const hidingByPrototype = new WeakMap<object, Hiding>();

type Fields = Record<PropertyKey, unknown>;

interface Budget {
  objects: number;
}

/**
 * @internal Whether `fresh` is certain to hold just what `stored` does. fast-deep-equal decides, but it is only right
 * about ordinary objects, arrays and Dates, so anything else is first spelled out in arrays and ordinary objects.
 */
export function isUnchanged(stored: unknown, fresh: unknown): boolean {
  if (!isObject(stored) || !isObject(fresh) || stored === fresh) return Object.is(stored, fresh);
  try {
    if (isOrdinary(fresh, 0, { objects: MAX_OBJECTS }) && isOrdinary(stored, 0, { objects: MAX_OBJECTS })) {
      return equal(stored, fresh);
    }
    return equal(spell(stored, 0, { objects: MAX_OBJECTS }), spell(fresh, 0, { objects: MAX_OBJECTS }));
  } catch {
    return false;
  }
}

/** Whether fast-deep-equal sees all of `value`. Each kind has a function of its own, so that V8 meets few shapes in it. */
function isOrdinary(value: unknown, depth: number, budget: Budget): boolean {
  if (!isObject(value)) return !Object.is(value, -0);
  if (value instanceof Date) return isOrdinaryDate(value);
  spend(depth, budget);
  return Array.isArray(value)
    ? isOrdinaryArray(value, depth, budget)
    : isOrdinaryObject(value as Fields, depth, budget);
}

function isOrdinaryDate(date: Date): boolean {
  return date.constructor === Date && Object.getPrototypeOf(date) === Date.prototype && !Number.isNaN(date.getTime());
}

function isOrdinaryArray(array: readonly unknown[], depth: number, budget: Budget): boolean {
  if (Object.getPrototypeOf(array) !== Array.prototype) return false;
  for (let i = 0; i < array.length; i++) if (!isOrdinary(array[i], depth + 1, budget)) return false;
  return true;
}

function isOrdinaryObject(fields: Fields, depth: number, budget: Budget): boolean {
  const { constructor, valueOf, toString } = fields as { [name in 'constructor' | 'valueOf' | 'toString']: unknown };
  if (constructor !== Object || valueOf !== Object.prototype.valueOf || toString !== Object.prototype.toString) {
    return false;
  }
  if (Object.getPrototypeOf(fields) !== Object.prototype) return false;
  let enumerable = 0;
  for (const name in fields) {
    enumerable++;
    const member = fields[name];
    if (typeof member === 'object' ? !isOrdinary(member, depth + 1, budget) : Object.is(member, -0)) return false;
  }
  return Object.getOwnPropertyNames(fields).length === enumerable && Object.getOwnPropertySymbols(fields).length === 0;
}

/** Ordinary data that is equal for two values only if they hold the same. */
function spell(value: unknown, depth: number, budget: Budget): unknown {
  if (!isObject(value)) return Object.is(value, -0) ? ['-0'] : value;
  spend(depth, budget);
  const spellMember = (member: unknown): unknown => spell(member, depth + 1, budget);
  const prototype = Object.getPrototypeOf(value) as object | null;
  // Only the name, for the built-in classes, since each realm has its own.
  const kind = (value.constructor as { name?: unknown } | undefined)?.name;
  if (ArrayBuffer.isView(value)) return ['view', kind, bytesOf(value.buffer, value.byteOffset, value.byteLength)];
  const { toJSON, _bsontype } = value as { toJSON?: unknown; _bsontype?: unknown };
  const { isPrivate, isNative } = hidingOf(prototype);
  if (isPrivate && (Array.isArray(value) || isDate(value) || isMap(value) || isSet(value) || isRegExp(value))) {
    return ['itself', identityOf(value)];
  }
  if (Array.isArray(value)) return ['array', kind, Array.from(value, spellMember)];
  const fields = fieldsOf(value, spellMember);
  if (isDate(value)) return ['date', kind, fields, value.getTime()];
  if (isMap(value) || isSet(value))
    return ['collection', kind, fields, Array.from<unknown, unknown>(value, spellMember)];
  if (isRegExp(value)) return ['regexp', kind, fields, String(value)];
  if (tagOf(value) === '[object ArrayBuffer]') return ['buffer', bytesOf(value as ArrayBuffer)];
  if (prototype === null || (kind === 'Object' && Object.getPrototypeOf(prototype) === null)) return ['object', fields];

  const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : undefined;
  // An entity may well leave its secrets out of its JSON, which is therefore trusted only as the one value of a URL, say.
  // What MongoDB's ObjectId hides is a cache of its text.
  const isSeenWhole =
    Object.keys(value).length > 0
      ? !(isPrivate || isNative) || _bsontype === 'ObjectId'
      : json != null && !isObject(json);
  return isSeenWhole ? ['instance', identityOf(prototype), fields, spellMember(json)] : ['itself', identityOf(value)];
}

function fieldsOf(value: object, spellMember: (member: unknown) => unknown): unknown {
  const named: Fields = {};
  const bySymbol: unknown[] = [];
  for (const name of Reflect.ownKeys(value)) {
    const member = spellMember((value as Fields)[name]);
    // The dot keeps a field from passing for `valueOf` or `__proto__`.
    if (typeof name === 'string') named[`.${name}`] = member;
    else bySymbol.push(name, member);
  }
  return [named, bySymbol];
}

function hidingOf(prototype: object | null): Hiding {
  const parent = prototype && (Object.getPrototypeOf(prototype) as object | null);
  if (prototype === null || parent === null) return NOTHING_HIDDEN;
  if (!hidingByPrototype.has(prototype)) {
    const members = Object.values(Object.getOwnPropertyDescriptors(prototype)).flatMap(Object.values);
    const sources = members.filter((member) => typeof member === 'function').map(String);
    const { isPrivate, isNative } = hidingOf(parent);
    hidingByPrototype.set(prototype, {
      isPrivate: isPrivate || sources.some((source) => PRIVATE_STATE.test(source)),
      isNative: isNative || sources.some((source) => source.includes('[native code]')),
    });
  }
  return hidingByPrototype.get(prototype)!;
}

function bytesOf(buffer: ArrayBufferLike, offset?: number, length?: number): string {
  return new Uint8Array(buffer, offset, length).join();
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value);
}

function spend(depth: number, budget: Budget): void {
  if (depth > MAX_DEPTH || --budget.objects < 0) throw new RangeError('The value is too large to compare.');
}
