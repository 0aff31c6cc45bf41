import { describeValue, ownKey, type Order } from '@trl/extractors';
import type { Anchor } from '@trl/filters';
import {
  LimitError,
  SerializationError,
  deserialize,
  serialize,
  type Limits,
  type NameAndTypeMappings,
} from '@trl/terms';
import { Checksum } from '../checksum.js';
import { fingerprintOf } from './order-fingerprint.js';
import { RowOrder } from '../sorting/row-order.js';

// A cursor is this document in base64url: root: (version,"fingerprint",(sort values),key);check: "checksum";
const VERSION = 1;
const CHECK_LENGTH = checkOf('').length;

const MAX_LENGTH = 250_000;
/** Anyone can work out a checksum, so a cursor is untrusted text. No cursor of ours has a rule. */
const LIMITS: Limits = { maxExpandedSize: 10_000, maxRewriteSteps: 1, maxDepth: 128 };

/** The URL-safe text that stands for a place in an order. */
export function encodeCursor({ values, key }: Anchor, order: Order, mappings: NameAndTypeMappings | undefined): string {
  const refuse = (reason: string, cause?: unknown): SerializationError =>
    new SerializationError(`No cursor can be made at the key ${describeValue(key)}. ${reason}`, '', { cause });
  const tooLarge = 'Its sort values are too large: order by something smaller.';
  let text: string;
  try {
    const options = { mappings, limits: LIMITS, strict: true, share: false };
    text = serialize([VERSION, fingerprintOf(order), values, key], options);
  } catch (cause) {
    throw refuse(cause instanceof LimitError ? tooLarge : (cause as Error).message, cause);
  }
  const cursor = toBase64Url(text + checkOf(text));
  if (cursor.length > MAX_LENGTH) throw refuse(tooLarge);
  return cursor;
}

/** The place that `cursor` stands for in `order`. Whatever is wrong with it is a `SerializationError`. */
export function decodeCursor(cursor: unknown, order: Order, mappings: NameAndTypeMappings | undefined): Anchor {
  const [version, fingerprint, values, key] = fieldsOf(checkedText(cursor), mappings);
  if (version !== VERSION) throw invalid('it was made by another version of trl-cache');
  if (fingerprint !== fingerprintOf(order)) throw invalid(`it was made for another order than ${order.toString()}`);
  if (!Array.isArray(values) || values.length !== order.criteria.length) throw invalid('it is damaged');
  try {
    const anchor = { values: values.map((value: unknown) => value ?? null), key: ownKey(key) };
    // A comparator that cannot take these values should fail here, where the cursor gets the blame.
    const rowOrder = new RowOrder(order);
    rowOrder.compare(rowOrder.rowAt(anchor), rowOrder.rowAt(anchor));
    return anchor;
  } catch (cause) {
    throw invalid('it holds no place in this order', cause);
  }
}

function checkedText(cursor: unknown): string {
  if (typeof cursor !== 'string') throw invalid(`it must be a string, but is ${describeValue(cursor)}`);
  if (cursor.length > MAX_LENGTH) throw invalid(`it is longer than ${MAX_LENGTH} characters`);
  const text = fromBase64Url(cursor)?.slice(0, -CHECK_LENGTH);
  // Encoding again also catches a change to the spare bits of the last character.
  if (text === undefined || toBase64Url(text + checkOf(text)) !== cursor) throw invalid('it is damaged');
  return text;
}

function fieldsOf(text: string, mappings: NameAndTypeMappings | undefined): unknown[] {
  let fields: unknown;
  try {
    fields = deserialize(text, { mappings, limits: LIMITS });
  } catch (cause) {
    throw invalid('it is damaged, or needs mappings that were not given', cause);
  }
  if (!Array.isArray(fields)) throw invalid('it is damaged');
  return fields;
}

function checkOf(text: string): string {
  return `check: "${new Checksum().add(text).toString()}";`;
}

function invalid(reason: string, cause?: unknown): SerializationError {
  return new SerializationError(`The cursor is not valid: ${reason}.`, '', cause === undefined ? {} : { cause });
}

function toBase64Url(text: string): string {
  let binary = '';
  for (const byte of new TextEncoder().encode(text)) binary += String.fromCharCode(byte);
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(encoded: string): string | undefined {
  if (/[^\w-]/.test(encoded) || encoded.length % 4 === 1) return undefined;
  const binary = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
  return new TextDecoder().decode(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
}
