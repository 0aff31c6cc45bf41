/** What a dotted path reads in a row. A field whose name has dots comes first. */
export function valueAt(row: unknown, path: string): unknown {
  return fieldOf(row, path) ?? path.split('.').reduce(fieldOf, row);
}

/** A key of a Map or an own field, or undefined if there is none. */
export function fieldOf(value: unknown, name: string): unknown {
  if (value instanceof Map) return value.get(name);
  const isOwn = typeof value === 'object' && value !== null && Object.hasOwn(value, name);
  return isOwn ? (value as Record<string, unknown>)[name] : undefined;
}

/** Whether `value` is an object as files give them, rather than a list, a Date or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return value != null && Object.getPrototypeOf(value) === Object.prototype;
}
