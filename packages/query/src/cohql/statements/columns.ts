import { describeValue, type Entry } from '@trl/extractors';
import type { Term } from '@trl/terms';
import type { QueryText } from '../meaning/query-text.js';
import { backticksHint, isDoubleQuoted } from '../meaning/quoted-names.js';
import { isPath, type EntryScope, type Scope } from '../meaning/scope.js';
import { isProperty } from '../meaning/values.js';

/** One row of a result, by the names of its columns. */
export type Row = Record<string, unknown>;

/** What a select statement asks for, other than `*`. */
export class Columns {
  /** The path or aggregate of each column. */
  readonly items: readonly Term[];
  readonly #text: QueryText;
  readonly #byName = new Map<string, Term>();
  readonly #byAlias = new Map<string, Term>();

  constructor(columns: Term, scope: EntryScope) {
    this.#text = scope.text;
    for (const column of columns) {
      const [item, alias] = [column.children[0], column.children.at(1)];
      if (!isProperty(item))
        throw scope.text.fault(`Expected a path or an aggregate${backticksHint(item, scope.text)}`, item);
      const name = alias?.functor ?? scope.nameOf(item);
      if (this.#byName.has(name)) {
        throw scope.text.fault(`Two columns are named ${describeValue(name)}: rename one with 'as'`, alias ?? item);
      }
      this.#byName.set(name, item);
      if (alias) this.#byAlias.set(name, item);
    }
    this.items = [...this.#byName.values()];
  }

  /** The item that `term` is the alias or the position of, or else `term`. */
  resolve(term: Term): Term {
    if (term.isNumber()) {
      const item = /^\d+$/.test(term.functor) ? this.items[Number(term.functor) - 1] : undefined;
      if (item) return item;
      throw this.#text.fault(`Expected the position of a column, from 1 to ${this.items.length}`, term);
    }
    if (isDoubleQuoted(term, this.#text)) return this.#byAlias.get(term.functor) ?? term;
    const isName = isPath(term) && term.length === 1 && term.children[0].isAtom();
    return (isName ? this.#byAlias.get(term.children[0].functor) : undefined) ?? term;
  }

  /** A function that makes the row for an entry. */
  rowMaker(scope: Scope): (entry: Entry) => Row {
    const names = [...this.#byName.keys()];
    const extractors = this.items.map((item) => scope.extractorOf(item));
    // Each name is an own field before it is assigned, so that `__proto__` is one like any other.
    const blank = Object.fromEntries(names.map((name) => [name, null]));
    return (entry) => {
      const row: Row = { ...blank };
      for (let i = 0; i < names.length; i++) row[names[i]] = extractors[i].extractFromEntry(entry);
      return row;
    };
  }
}
