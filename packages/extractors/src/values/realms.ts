// `instanceof` fails on what another realm made: a `node:vm` context, or Node itself as seen from inside Jest.
// Each test here asks `instanceof` first, so that only a foreign object pays for more.

/** Whether `value` is a Date of any realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (isForeign(value) && isBuiltIn(value, 'Date', Date.prototype, 'getTime'));
}

/** Whether `value` is a Map of any realm. */
export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || (isForeign(value) && isBuiltIn(value, 'Map', Map.prototype, 'size'));
}

/** Whether `value` is a Set of any realm. */
export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || (isForeign(value) && isBuiltIn(value, 'Set', Set.prototype, 'size'));
}

/** Whether `value` is a RegExp of any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || (isForeign(value) && isBuiltIn(value, 'RegExp', RegExp.prototype, 'source'));
}

/** Whether `value` is a Promise of any realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || (isForeign(value) && tagOf(value) === 'Promise');
}

/** Whether `value` is an Error of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || (isForeign(value) && tagOf(value) === 'Error');
}

/** Whether `value` is a Uint8Array, such as a Buffer, of any realm. */
export function isUint8Array(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === 'Uint8Array';
}

/** Whether `prototype` is the `Object.prototype` of some realm: the only one that its own constructor inherits from. */
export function isObjectPrototype(prototype: object): boolean {
  if (prototype === Object.prototype) return true;
  if (prototype instanceof Object || Object.getPrototypeOf(prototype) !== null) return false;
  const { constructor } = prototype as { constructor?: unknown };
  return typeof constructor === 'function' && Object.prototype.isPrototypeOf.call(prototype, constructor);
}

/** The name by which the language knows an object's type, such as `'Float64Array'`. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function isForeign(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Object);
}

/** A tag can be imitated, but a built-in `member` throws on anything but the real thing. */
function isBuiltIn(value: object, tag: string, prototype: object, member: string): boolean {
  const parent = Object.getPrototypeOf(value) as object | null;
  if (parent === null || Object.getPrototypeOf(parent) === null || tagOf(value) !== tag) return false;
  try {
    const found: unknown = Reflect.get(prototype, member, value);
    if (typeof found === 'function') Reflect.apply(found, value, []);
    return true;
  } catch {
    return false;
  }
}
