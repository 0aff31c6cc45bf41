import { isDate, ownKey } from '@trl/extractors';
import { deserialize, serialize, serializeAll, type NameAndTypeMappings, type SerializeOptions } from '@trl/terms';
import { excerpt, messageOf } from './errors.js';
import type { Result } from './redis/operations.js';

const KEY_OPTIONS: SerializeOptions = { strict: true, sortMembers: true, share: false };
const KEY_LABEL = 'key';
/** Past its own limits, Redis drops the connection, and with it the calls of others. */
const MAX_ENTRY_MIB = 64;

/** A key, checked and copied, with the text that it shares with every key equal to it. */
export interface EncodedKey {
  readonly key: unknown;
  readonly text: string;
}

/** A key and its value. */
export interface DecodedEntry {
  readonly key: unknown;
  readonly value: unknown;
}

/** Turns keys and values into the TRL that Redis holds, and back. */
export class Codec {
  readonly #options: SerializeOptions;

  constructor(mappings: NameAndTypeMappings | undefined) {
    this.#options = { strict: true, mappings };
  }

  /** Where the key's text loses something, the key goes along with the value: `1n` must not come back as `1`. */
  encodeValue({ key, text }: EncodedKey, value: unknown): string {
    if (value === undefined) {
      throw new TypeError(`The value for the key ${nameOfKey(text)} is undefined. Store null, or remove the key.`);
    }
    const isFaithful = typeof key === 'string' || serialize(key, KEY_OPTIONS) === text;
    const valueText = isFaithful
      ? serialize(value, this.#options)
      : serializeAll({ [KEY_LABEL]: key, root: value }, this.#options);
    // Measuring also joins the pieces that the text was built from, which take far more memory while a write waits.
    if (Buffer.byteLength(text) + Buffer.byteLength(valueText) <= MAX_ENTRY_MIB * 2 ** 20) return valueText;
    throw new RangeError(`The entry with the key ${nameOfKey(text)} takes more than ${MAX_ENTRY_MIB} MiB as TRL.`);
  }

  decode(keyText: string, valueText: string): DecodedEntry {
    try {
      const value = deserialize(valueText, this.#options);
      if (value === undefined) throw new TypeError('The value is undefined.');
      const hasKey = valueText.startsWith(`${KEY_LABEL}:`);
      const key = hasKey ? deserialize(valueText, { ...this.#options, label: KEY_LABEL }) : deserialize(keyText);
      return { key: ownKey(key), value };
    } catch (cause) {
      throw new Error(`Cannot decode the entry with the key ${nameOfKey(keyText)}: ${messageOf(cause)}`, { cause });
    }
  }

  /** The value that an operation on a key found, if it found one. */
  valueIn(keyText: string, result: Result): unknown {
    return typeof result === 'number' ? undefined : this.decode(keyText, result[0]).value;
  }

  /** Undefined for a text that is no key, and so cannot be in any cache. */
  decodeKey(text: string): unknown {
    try {
      return ownKey(deserialize(text));
    } catch {
      return undefined;
    }
  }

  /** Stricter than `valuesEqual`, which would hide a change from `1` to `1n`, or one of private fields. */
  isSame(a: unknown, b: unknown): boolean {
    try {
      return serialize(a, this.#options) === serialize(b, this.#options);
    } catch {
      return false;
    }
  }
}

/** Refuses what cannot be a key. */
export function encodeKey(given: unknown): EncodedKey {
  const key = ownKey(given);
  return { key, text: serialize(canonicalKey(key), KEY_OPTIONS) };
}

/** A key's text, fit for a message. */
export function nameOfKey(text: string): string {
  return excerpt(text.replace(/^root: |;$/g, ''));
}

/** The one key that stands for all that equal `key`. It is part of the stored format, so it must never change. */
function canonicalKey(key: unknown): unknown {
  if (typeof key === 'bigint') return Number.isFinite(Number(key)) && BigInt(Number(key)) === key ? Number(key) : key;
  if (key === 0) return 0;
  if (typeof key !== 'object' || key === null || isDate(key)) return key ?? null;
  if (Array.isArray(key)) return key.map(canonicalKey);
  const members = Object.entries(key).filter(([, member]) => member != null);
  return Object.fromEntries(members.map(([name, member]) => [name, canonicalKey(member)]));
}
