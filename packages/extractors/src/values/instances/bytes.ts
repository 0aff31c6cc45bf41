import { tagOf } from '../realms.js';

const BUFFERS = ['ArrayBuffer', 'SharedArrayBuffer'];
const VIEWS_OF_BYTES = ['Uint8Array', 'Uint8ClampedArray', 'DataView'];

/** What a typed array, a view or a buffer holds. */
export type Elements = ArrayLike<number | bigint>;

/** `'bytes'` for all that holds bytes, the type of any other typed array, and undefined for anything else. */
export function binaryFamilyOf(value: object): string | undefined {
  const tag = tagOf(value);
  if (ArrayBuffer.isView(value)) return VIEWS_OF_BYTES.includes(tag) ? 'bytes' : tag;
  return BUFFERS.includes(tag) ? 'bytes' : undefined;
}

/** The elements of a value that has a binary family, without a copy. A detached buffer has none. */
export function elementsOf(value: object): Elements {
  if ('length' in value) return value as Elements;
  try {
    if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return new Uint8Array(value as ArrayBuffer);
  } catch {
    return [];
  }
}
