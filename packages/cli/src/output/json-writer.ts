import { MAX_DEPTH } from '../input/json-parser.js';

/** A few TRL rules can make a value that shares its parts and would never end when written out. */
const MAX_REPEATED_LENGTH = 100_000_000;

/** Writes values as JSON, and notes each kind of value that JSON would not give back. */
export class JsonWriter {
  /** What was written in place of what. */
  readonly changes = new Set<string>();
  /** The objects of the current value: their text, or null while they are being written. */
  readonly #written = new Map<object, string | null>();
  #repeatedLength = 0;

  write(value: unknown): string {
    this.#written.clear();
    return this.#text(value, 0);
  }

  #text(value: unknown, depth: number): string {
    if (typeof value === 'number') return this.#number(value);
    if (typeof value === 'bigint') {
      if (!Number.isSafeInteger(Number(value)))
        this.changes.add('large integers in full, which many programs will round');
      return String(value);
    }
    if (value === undefined) this.changes.add('null for undefined');
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
    const known = this.#written.get(value);
    if (known === null) throw unwritable('holds itself');
    if (known !== undefined) {
      if ((this.#repeatedLength += known.length) > MAX_REPEATED_LENGTH) throw unwritable('repeats its parts too often');
      return known;
    }
    if (depth > MAX_DEPTH) throw unwritable('is nested too deeply');
    this.#written.set(value, null);
    const text = this.#object(value, depth + 1);
    this.#written.set(value, text);
    return text;
  }

  #number(value: number): string {
    if (!Number.isFinite(value)) return this.#instead(null, 'null for NaN and Infinity', 0);
    // In plain digits it would pass for an exact integer.
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
    return Object.is(value, -0) ? '-0' : String(value);
  }

  #object(value: object, depth: number): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.#text(item, depth)).join()}]`;
    if (value instanceof Date) return this.#instead(value.toJSON(), 'strings for dates', depth);
    if (value instanceof RegExp) return this.#instead(String(value), 'strings for regular expressions', depth);
    if (value instanceof Set) return this.#instead([...value], 'arrays for sets', depth);
    if (value instanceof Map) return this.#instead([...value], 'arrays of pairs for maps', depth);
    if (value instanceof Uint8Array)
      return this.#instead(Buffer.from(value).toString('base64'), 'base64 for bytes', depth);
    const members = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${this.#text(item, depth)}`);
    return `{${members.join()}}`;
  }

  #instead(substitute: unknown, change: string, depth: number): string {
    this.changes.add(change);
    return this.#text(substitute, depth);
  }
}

function unwritable(reason: string): Error {
  return new Error(`A value ${reason}, so it can be written only as TRL.`);
}
