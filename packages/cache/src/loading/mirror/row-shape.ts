import { isObject, isPlainObject } from '@trl/extractors';

/** The names of the last row's fields, and the JSON of an object that has null for each. */
let lastShape = { names: [] as readonly string[], blank: '{}' };

/**
 * A plain row, copied into an object that is laid out as parsed JSON is. Drivers and mappers make their rows by spread,
 * and on Node 20 freezing such an object gives it a hidden class of its own, which makes scans many times slower.
 */
export function withSharedShape(row: unknown): unknown {
  if (!isObject(row) || !isPlainObject(row) || Object.getPrototypeOf(row) === null) return row;
  const names = Object.keys(row);
  // A copy would lose what is not enumerable.
  if (Object.getOwnPropertyNames(row).length !== names.length) return row;
  if (names.length !== lastShape.names.length || names.some((name, i) => name !== lastShape.names[i])) {
    lastShape = { names, blank: `{${names.map((name) => `${JSON.stringify(name)}:null`).join()}}` };
  }
  return Object.assign(JSON.parse(lastShape.blank) as object, row);
}
