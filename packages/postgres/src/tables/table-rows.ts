import { ownKey } from '@trl/cache';
import type { Layout } from '../catalog/layout.js';
import { Outdated } from '../errors.js';
import type { PostgresRow, TableSettings } from '../options.js';
import type { Tuple } from '../server/messages.js';

/** What a later change of a row will not say. */
export interface Memo {
  readonly key: unknown;
  /** The texts that Postgres may store apart from the row, and then leaves out of an update that does not touch them. */
  readonly large: Tuple | undefined;
}

/** Postgres moves out the longest values of a row of over 2 kB, so it takes an unusual row to move a shorter one. */
const LARGE_TEXT_LENGTH = 256;
/** The tables that have had such a row. From their next copy on, every text of theirs counts as large. */
const unusualTables = new WeakSet<TableSettings>();
/** `timestamp` and `timestamptz`, whose microseconds a Date drops. */
const TIMESTAMP_OIDS = [1114, 1184];
/** `bigint` and `numeric`, which many applications parse as numbers. */
const LONG_NUMBER_OIDS = [20, 1700];

/** Makes a table's entries out of the texts of its rows, which are the same whether they were copied or streamed. */
export class TableRows {
  readonly settings: TableSettings;
  readonly layout: Layout;
  /** Whether two rows could have one key, although Postgres tells them apart. */
  readonly mayRepeatKeys: boolean;
  readonly #names: readonly string[];
  readonly #parsers: readonly ((text: string) => unknown)[];
  readonly #blank: PostgresRow;
  /** The places of the identity's columns. */
  readonly #identity: readonly number[];
  readonly #isKeyInIdentity: boolean;
  readonly #largeLength: number;
  /** By identity, for the rows that need one. */
  readonly #memos = new Map<string, Memo>();

  constructor(settings: TableSettings, layout: Layout, parsers: readonly ((text: string) => unknown)[]) {
    const { columns, identity, primaryKey = [] } = layout;
    const hasHeirs = layout.leaves.length > 1 && layout.leaves.includes(layout.oid);
    this.settings = settings;
    this.layout = layout;
    this.mayRepeatKeys =
      settings.key !== undefined ||
      hasHeirs ||
      columns.some(({ name, typeOid }, i) => primaryKey.includes(name) && dropsDigits(typeOid, parsers[i]));
    this.#names = columns.map(({ name }) => name);
    this.#parsers = parsers;
    this.#blank = Object.fromEntries(this.#names.map((name) => [name, null]));
    this.#identity = identity.columns.map((name) => this.#names.indexOf(name));
    this.#isKeyInIdentity = !settings.key && primaryKey.every((name) => identity.columns.includes(name));
    this.#largeLength = identity.hasOldRows ? Infinity : unusualTables.has(settings) ? 0 : LARGE_TEXT_LENGTH;
  }

  /** A text that is the same for two versions of a row, unless the columns that identify it have changed. */
  identify(texts: Tuple): string {
    const places = this.#identity;
    if (places.length === 1 && texts[places[0]] != null) return texts[places[0]]!;
    // No text of Postgres has a zero byte.
    return `\0${JSON.stringify(places.map((place) => texts[place]))}`;
  }

  /** The key and the value for a row that is now in the table. */
  admit(texts: Tuple): [unknown, unknown] {
    const { key: keyOf, map } = this.settings;
    const row = this.#parse(texts);
    const key = ownKey(keyOf ? keyOf(row) : this.#primaryKeyOf(row));
    const isLarge = (text: Tuple[number]): boolean => text != null && text.length >= this.#largeLength;
    const large = texts.some(isLarge) ? texts.map((text) => (isLarge(text) ? text : undefined)) : undefined;
    if (large || !this.#isKeyInIdentity) this.#remember(this.identify(texts), { key, large });
    return [key, map ? map(row) : row];
  }

  /** What was known of a row that has been changed or deleted. Only the identity in `texts` counts. */
  dismiss(texts: Tuple): Memo {
    const identity = this.identify(texts);
    const memo = this.#memos.get(identity);
    if (memo) this.#memos.delete(identity);
    else if (!this.#isKeyInIdentity) throw new Outdated(`A row of ${this.layout.name} is not known.`);
    return memo ?? { key: this.#primaryKeyOf(this.#parse(this.#identityIn(texts))), large: undefined };
  }

  dismissAll(): void {
    this.#memos.clear();
  }

  /** Fills in what an update left out of `texts`, from the first of `earlier` that has it. */
  complete(texts: Tuple, ...earlier: (Tuple | undefined)[]): void {
    this.layout.columns.forEach(({ isGenerated }, place) => {
      if (texts[place] !== undefined || isGenerated) return;
      texts[place] = earlier.find((known) => known?.[place] != null)?.[place];
      if (texts[place] !== undefined) return;
      unusualTables.add(this.settings);
      throw new Outdated(`An update of ${this.layout.name} left out a value that was not kept.`);
    });
  }

  /** `texts` without the columns that are not part of the identity. */
  #identityIn(texts: Tuple): Tuple {
    return texts.map((text, place) => (this.#identity.includes(place) ? text : undefined));
  }

  #remember(identity: string, memo: Memo): void {
    if (this.#memos.has(identity)) throw new Error(`${this.layout.name} has two rows that cannot be told apart.`);
    this.#memos.set(identity, memo);
  }

  #parse(texts: Tuple): PostgresRow {
    const row = { ...this.#blank };
    for (let place = 0; place < texts.length; place++) {
      const text = texts[place];
      if (text != null) row[this.#names[place]] = this.#parsers[place](text);
    }
    return row;
  }

  #primaryKeyOf(row: PostgresRow): unknown {
    const names = this.layout.primaryKey!;
    return names.length === 1 ? row[names[0]] : Object.fromEntries(names.map((name) => [name, row[name]]));
  }
}

function dropsDigits(typeOid: number, parse: (text: string) => unknown): boolean {
  return TIMESTAMP_OIDS.includes(typeOid) || (LONG_NUMBER_OIDS.includes(typeOid) && typeof parse('1') === 'number');
}
