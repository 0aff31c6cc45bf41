import type { Settings, TableSettings } from '../options.js';
import { quoteName, quoteTable } from '../quoting.js';
import type { Catalog, CatalogTable, Column, Listing, Publication, Relation } from './catalog.js';
import { identityOf, primaryKeyOf, type Identity } from './identity.js';

/** A relation under whose name the stream has changes of a table. */
export type Source = Pick<Relation, 'oid' | 'columns' | 'replicaIdentity'>;

/** How a table is copied and followed. As long as this stays the same, the stream has all that happens to it. */
export interface Layout {
  readonly oid: number;
  /** As SQL. */
  readonly name: string;
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[] | undefined;
  readonly identity: Identity;
  readonly sources: readonly Source[];
  /** The OIDs of the relations that hold the rows. */
  readonly leaves: readonly number[];
  /** Changes with whatever else can add, remove or alter rows and is not streamed. */
  readonly version: unknown;
}

/** The layout of each table. Refuses a set-up under which a cache could miss a row or a change, and says what to run. */
export function layoutsOf(catalog: Catalog, settings: Settings): Layout[] {
  if (catalog.walLevel !== 'logical') {
    throw new Error(
      `wal_level is ${catalog.walLevel}, and has to be logical. ` +
        'Run: ALTER SYSTEM SET wal_level = logical; and restart Postgres.',
    );
  }
  const trees = settings.tables.map((table, i) => readableRelations(table, catalog.tables[i], catalog.role));
  const name = quoteName(settings.publication);
  const publication = checkPublication(catalog.publication, name, trees);
  return trees.map((relations, i) => layoutOf(settings.tables[i], relations, publication, name));
}

function readableRelations(wanted: TableSettings, found: CatalogTable | null, role: string): readonly Relation[] {
  if (found === null) {
    throw new Error(
      `There is no table ${quoteTable(wanted)}. Names are case-sensitive, and one without a schema is looked for ` +
        'in those schemas of search_path that the role may use.',
    );
  }
  const [root] = found.relations;
  const [table, user] = [quoteTable(root), quoteName(role)];
  for (const relation of found.relations) {
    const name = quoteTable(relation);
    if (!'rp'.includes(relation.kind)) throw new Error(`${name} is not a table, so it cannot be followed. Use mirror.`);
    if (!relation.isLogged)
      throw new Error(`The changes of ${name} are not logged. Run: ALTER TABLE ${name} SET LOGGED;`);
  }
  if (!found.mayUseSchema || !found.maySelect) {
    const usage = found.mayUseSchema ? '' : ` GRANT USAGE ON SCHEMA ${quoteName(root.schema)} TO ${user};`;
    const select = found.maySelect ? '' : ` GRANT SELECT ON ${table} TO ${user};`;
    throw new Error(`The role ${user} may not read ${table}. Run:${usage}${select}`);
  }
  if (found.hidesRows) {
    throw new Error(
      `Row-level security hides rows of ${table} from a copy, but not from the stream of changes. ` +
        `Run: ALTER ROLE ${user} BYPASSRLS;`,
    );
  }
  return found.relations;
}

function checkPublication(publication: Publication | null, name: string, trees: (readonly Relation[])[]): Publication {
  if (publication === null) {
    const tables = trees.map(([root]) => quoteTable(root)).join(', ');
    throw new Error(`There is no publication ${name}. Run: CREATE PUBLICATION ${name} FOR TABLE ${tables};`);
  }
  if (publication.omittedChanges.length === 0) return publication;
  throw new Error(
    `The publication ${name} leaves out ${publication.omittedChanges.join(' and ')}. ` +
      `Run: ALTER PUBLICATION ${name} SET (publish = 'insert, update, delete, truncate');`,
  );
}

function layoutOf(wanted: TableSettings, tree: readonly Relation[], publication: Publication, name: string): Layout {
  const [root] = tree;
  const table = quoteTable(root);
  const primaryKey = primaryKeyOf(root);
  const leaves = tree.filter(({ kind }) => kind === 'r');
  const lacksIdentity = leaves.some(({ replicaIdentity }) => replicaIdentity === 'default');
  if (primaryKey === undefined && (wanted.key === undefined || lacksIdentity)) {
    throw new Error(
      `${table} has no primary key. Run: ALTER TABLE ${table} ADD PRIMARY KEY (<its columns>); ` +
        `or give a key function, and run: ALTER TABLE ${table} REPLICA IDENTITY FULL;`,
    );
  }
  const sources = (leaves.length > 0 ? leaves : [root]).map((leaf) => sourceOf(leaf, tree, publication, name));
  // The TRUNCATE of a partition is not streamed under the name of its root, but it gives the partition a new file.
  const versions = leaves.map(({ oid, attachment, listings, file }, i) =>
    sources[i].oid === oid ? [attachment, listings] : [attachment, listings, file],
  );
  return {
    oid: root.oid,
    name: table,
    columns: root.columns,
    primaryKey,
    identity: identityOf(root, leaves),
    sources: [...new Set(sources)].map(({ oid, columns, replicaIdentity }) => ({ oid, columns, replicaIdentity })),
    leaves: leaves.map(({ oid }) => oid),
    version: [publication.version, versions],
  };
}

function sourceOf(leaf: Relation, tree: readonly Relation[], { viaRoot }: Publication, name: string): Relation {
  const listing: Listing | undefined = viaRoot ? leaf.listings[0] : leaf.listings.at(-1);
  if (listing === undefined) {
    const missing = quoteTable(tree[0].listings.length === 0 ? tree[0] : leaf);
    throw new Error(
      `The publication ${name} leaves out ${missing}. Run: ALTER PUBLICATION ${name} ADD TABLE ${missing};`,
    );
  }
  const source = viaRoot ? tree.find(({ oid }) => oid === listing.oid) : leaf;
  if (source === undefined) {
    throw new Error(
      `The publication ${name} has the changes of ${quoteTable(leaf)} under the name of a table that it is a ` +
        `partition of. Mirror that, or run: ALTER PUBLICATION ${name} SET (publish_via_partition_root = false);`,
    );
  }
  if (!listing.hasRowFilter && !listing.omitsColumns) return source;
  const table = quoteTable(source);
  throw new Error(
    `The publication ${name} leaves out ${listing.hasRowFilter ? 'rows' : 'columns'} of ${table}. ` +
      `Run: ALTER PUBLICATION ${name} DROP TABLE ${table}; ALTER PUBLICATION ${name} ADD TABLE ${table};`,
  );
}
