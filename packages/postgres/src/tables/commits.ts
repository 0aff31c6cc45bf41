import { transactionOver } from '@trl/cache';
import type { Pgoutput } from 'pg-logical-replication';
import type { Source } from '../catalog/layout.js';
import { Outdated } from '../errors.js';
import type { RowChange, Tuple } from '../server/messages.js';
import type { CopiedTable } from './copy.js';
import { TableChanges } from './table-changes.js';

/** The way from a relation of the stream to a table. */
interface Route {
  readonly table: CopiedTable;
  readonly source: Source;
  /** Where each of the table's columns is in a streamed row, or -1. A partition may have them in another order. */
  places: readonly number[];
}

/** Gathers the changes of one commit after another, and applies each commit whole. */
export class Commits {
  readonly #routes = new Map<number, Route[]>();
  readonly #changes = new Map<CopiedTable, TableChanges>();

  constructor(tables: readonly CopiedTable[]) {
    for (const table of tables) {
      for (const source of table.rows.layout.sources) {
        this.#routes.set(source.oid, [...this.#routesFrom(source.oid), { table, source, places: [] }]);
      }
    }
  }

  /** The relations whose rows matter. */
  get relationOids(): Set<number> {
    return new Set(this.#routes.keys());
  }

  /** Takes in the description that comes before a relation's first change, and again when it may have been altered. */
  describe(relationOid: number, { columns, replicaIdentity }: Pgoutput.MessageRelation): void {
    for (const route of this.#routesFrom(relationOid)) {
      const { layout } = route.table.rows;
      const expected = route.source.columns.filter(({ isGenerated }) => !isGenerated);
      const isAsCopied =
        replicaIdentity === route.source.replicaIdentity &&
        columns.every(({ name }) => route.source.columns.some((column) => column.name === name)) &&
        expected.every(({ name, typeOid }) => columns.some((c) => c.name === name && c.typeOid >>> 0 === typeOid));
      if (!isAsCopied) throw new Outdated(`The columns of ${layout.name} have changed.`);
      route.places = layout.columns.map(({ name, isGenerated }) =>
        isGenerated ? -1 : columns.findIndex((column) => column.name === name),
      );
    }
  }

  change({ relationOid, isInsert, before, after }: RowChange): void {
    for (const { table, places } of this.#routesFrom(relationOid)) {
      const arrange = (tuple: Tuple): Tuple => places.map((place) => (place < 0 ? undefined : tuple[place]));
      const changes = this.#changesOf(table);
      if (after === undefined) changes.delete(arrange(before!));
      else if (isInsert) changes.insert(arrange(after));
      else changes.update(before && arrange(before), arrange(after));
    }
  }

  truncate(relationOids: readonly number[]): void {
    for (const table of new Set(relationOids.flatMap((oid) => this.#routesFrom(oid).map(({ table }) => table)))) {
      const { sources, name } = table.rows.layout;
      // Which rows came from which partition is not kept.
      if (!sources.every(({ oid }) => relationOids.includes(oid)))
        throw new Outdated(`A part of ${name} was truncated.`);
      this.#changesOf(table).truncate();
    }
  }

  /** Applies what has been gathered, to all its caches before any listener hears. */
  async commit(signal: AbortSignal): Promise<void> {
    const changed = [...this.#changes];
    this.#changes.clear();
    if (changed.length === 0) return;
    for (const [{ generate }, changes] of changed) if (generate) await generate(changes.arrivals);
    signal.throwIfAborted();
    const writes = changed.map(([, changes]) => changes.prepare());
    const writers = changed.map(([{ rows }]) => rows.settings.target.writer);
    transactionOver(writers, () => writes.forEach((write) => write()));
  }

  #routesFrom(relationOid: number): readonly Route[] {
    return this.#routes.get(relationOid) ?? [];
  }

  #changesOf(table: CopiedTable): TableChanges {
    let changes = this.#changes.get(table);
    if (!changes) this.#changes.set(table, (changes = new TableChanges(table.rows)));
    return changes;
  }
}
