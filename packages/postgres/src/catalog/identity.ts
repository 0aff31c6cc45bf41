import { quoteTable } from '../quoting.js';
import type { Relation } from './catalog.js';

/** How the stream says which row has changed. */
export interface Identity {
  /** The columns that tell one row from another, which come with every change. */
  readonly columns: readonly string[];
  /** Whether each change comes with the whole of the old row. Only then can two rows share `columns` for a while. */
  readonly hasOldRows: boolean;
}

/** The columns of a table's primary key, if it has one. */
export function primaryKeyOf(table: Relation): readonly string[] | undefined {
  return table.indexes.find(({ isPrimary }) => isPrimary)?.columns;
}

/** The identity of the rows of `table`, which lie in `leaves`. Refuses a table whose changes do not name their rows. */
export function identityOf(table: Relation, leaves: readonly Relation[]): Identity {
  const hasOldRows = leaves.every(({ replicaIdentity }) => replicaIdentity === 'full');
  const comesFrom = (leaf: Relation, columns: readonly string[]): boolean =>
    columns.length > 0 && columns.every((column) => sentColumnsOf(leaf).includes(column));
  const primary = table.indexes.find(({ isPrimary, isDeferrable }) => isPrimary && (hasOldRows || !isDeferrable));
  const candidates = [primary?.columns ?? [], hasOldRows ? storedColumnsOf(table) : sentColumnsOf(table)];
  const columns = candidates.find((columns) => columns.length > 0 && leaves.every((leaf) => comesFrom(leaf, columns)));
  if (columns) return { columns, hasOldRows };

  const lacking = leaves.filter((leaf) => leaf.replicaIdentity !== 'full' && !comesFrom(leaf, candidates[0]));
  const commands = lacking.map((leaf) => {
    const isKeyEnough = comesFrom({ ...leaf, replicaIdentity: 'default' }, candidates[0]);
    return `ALTER TABLE ${quoteTable(leaf)} REPLICA IDENTITY ${isKeyEnough ? 'DEFAULT' : 'FULL'};`;
  });
  throw new Error(
    `Postgres would not say which row of ${quoteTable(table)} a change is about, as its replica identity is not ` +
      `a primary key that is neither deferrable nor generated. Run: ${commands.join(' ')}`,
  );
}

/** The columns of the old row that the stream has for an update or a deletion. */
function sentColumnsOf(relation: Relation): readonly string[] {
  const { replicaIdentity, indexes } = relation;
  const stored = storedColumnsOf(relation);
  if (replicaIdentity === 'full') return stored;
  const index = indexes.find(({ isPrimary, isDeferrable, isIdentity }) =>
    replicaIdentity === 'default' ? isPrimary && !isDeferrable : replicaIdentity === 'index' && isIdentity,
  );
  return index?.columns.every((column) => stored.includes(column)) ? index.columns : [];
}

/** Generated columns are not streamed. */
function storedColumnsOf({ columns }: Relation): string[] {
  return columns.filter(({ isGenerated }) => !isGenerated).map(({ name }) => name);
}
