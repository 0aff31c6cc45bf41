import { NOT_DATA, compareValues, describeValue, ownKey, pinned, standIn, type Order } from '@trl/extractors';
import type { SlotTable } from '@trl/index';
import {
  LimitError,
  SerializationError,
  deserialize,
  serialize,
  type Limits,
  type NameAndTypeMappings,
} from '@trl/terms';
import type { Row, RowOrder } from '../sorting/row-order.js';
import { seal, unseal } from './cursor-seal.js';
import { Lookalike, storedValueFor, withStandIns } from './cursor-values.js';
import { fingerprintOf } from './order-fingerprint.js';
import { readSimply, writeSimply } from './simple-cursors.js';

// A cursor is this document, sealed: root: (version,"fingerprint",(sort values),key);
const VERSION = 1;

const MAX_LENGTH = 250_000;
/** Anyone can work out a checksum, so a cursor is untrusted text. No cursor of ours has a rule. */
const LIMITS: Limits = { maxExpandedSize: 10_000, maxRewriteSteps: 1, maxDepth: 128 };
const TOO_LARGE = 'Its sort values are too large: order by something smaller.';

/** Makes and reads the URL-safe texts that stand for places in one order. */
export class Cursors {
  readonly #order: Order;
  readonly #rowOrder: RowOrder;
  readonly #mappings: NameAndTypeMappings | undefined;
  readonly #fingerprint: string;

  constructor(order: Order, rowOrder: RowOrder, mappings: NameAndTypeMappings | undefined) {
    this.#order = order;
    this.#rowOrder = rowOrder;
    this.#mappings = mappings;
    this.#fingerprint = fingerprintOf(order);
  }

  /** The cursor of what follows `row`. */
  after({ key, first, rest }: Row): string {
    const values = this.#order.criteria.map(({ comparator }, i) => {
      const value = i === 0 ? first : rest[i - 1];
      return comparator ? value : pinned(value);
    });
    const cursor = seal(writeSimply(VERSION, this.#fingerprint, values, key) ?? this.#write(values, key));
    if (cursor.length > MAX_LENGTH) throw refusal(key, TOO_LARGE);
    return cursor;
  }

  /** The place that `cursor` stands for. Whatever is wrong with it is a `SerializationError`. */
  rowAt(cursor: unknown, table: SlotTable): Row {
    const { criteria } = this.#order;
    const [version, fingerprint, written, writtenKey] = this.#read(cursor);
    if (version !== VERSION) throw invalid('it was made by another version of trl-cache');
    if (fingerprint !== this.#fingerprint)
      throw invalid(`it was made for another order than ${this.#order.toString()}`);
    if (!Array.isArray(written) || written.length !== criteria.length) throw invalid('it is damaged');
    let values: unknown[];
    try {
      const key = ownKey(writtenKey);
      values = criteria.map((criterion, i) => storedValueFor(written[i] ?? null, criterion, key, table));
      if (!values.some((value) => value instanceof Lookalike)) {
        const row = this.#rowOrder.rowAt({ values, key });
        // A comparator that cannot take these values should fail here, where the cursor gets the blame.
        this.#rowOrder.compare(row, row);
        return row;
      }
    } catch (cause) {
      throw invalid('it holds no place in this order', cause);
    }
    throw invalid('no entry has its sort value any more, and without mappings that cannot be made for the comparator');
  }

  #write(values: readonly unknown[], key: unknown): string {
    const options = { mappings: withStandIns(this.#mappings), limits: LIMITS, strict: true, share: false };
    const writable = (value: unknown, i: number): unknown => {
      const data = standIn(value);
      if (!this.#order.criteria[i].comparator) {
        if (data !== NOT_DATA || compareValues(deserialize(serialize(value, options), options), value) === 0)
          return value;
        throw new TypeError(`Its mapping loses some of ${describeValue(value)}: give it deconstruct.`);
      }
      // A comparator needs the real thing. If that cannot be written, it is to be found again by what it equals.
      try {
        serialize(value, options);
        return value;
      } catch {
        return data === NOT_DATA ? value : new Lookalike(data);
      }
    };
    try {
      return serialize([VERSION, this.#fingerprint, values.map(writable), key], options);
    } catch (cause) {
      throw refusal(key, cause instanceof LimitError ? TOO_LARGE : (cause as Error).message, cause);
    }
  }

  #read(cursor: unknown): unknown[] {
    if (typeof cursor !== 'string') throw invalid(`it must be a string, but is ${describeValue(cursor)}`);
    if (cursor.length > MAX_LENGTH) throw invalid(`it is longer than ${MAX_LENGTH} characters`);
    const text = unseal(cursor);
    if (text === undefined) throw invalid('it is damaged');
    let fields: unknown;
    try {
      fields = readSimply(text) ?? deserialize(text, { mappings: withStandIns(this.#mappings), limits: LIMITS });
    } catch (cause) {
      throw invalid('it is damaged, or needs mappings that were not given', cause);
    }
    if (!Array.isArray(fields)) throw invalid('it is damaged');
    return fields;
  }
}

function refusal(key: unknown, reason: string, cause?: unknown): SerializationError {
  return new SerializationError(`No cursor can be made at the key ${describeValue(key)}. ${reason}`, '', { cause });
}

function invalid(reason: string, cause?: unknown): SerializationError {
  return new SerializationError(`The cursor is not valid: ${reason}.`, '', cause === undefined ? {} : { cause });
}
