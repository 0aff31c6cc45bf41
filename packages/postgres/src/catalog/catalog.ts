import type { Settings } from '../options.js';
import type { Connection } from '../server/connection.js';

export interface Column {
  readonly name: string;
  readonly typeOid: number;
  readonly isGenerated: boolean;
  /** Changes when the column is altered, even to the type that it has, and with the labels of its enum. */
  readonly version: unknown;
}

/** How a publication comes to hold a relation. */
export interface Listing {
  readonly oid: number;
  readonly hasRowFilter: boolean;
  readonly omitsColumns: boolean;
  /** Changes when the relation leaves the publication and comes back. */
  readonly version: unknown;
}

/** A table, or one of its partitions or heirs. */
export interface Relation {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  /** `r` for a plain table and `p` for a partitioned one. */
  readonly kind: string;
  readonly isLogged: boolean;
  /** Changes with a `TRUNCATE`. */
  readonly file: number;
  /** Changes when it is detached and attached again. */
  readonly attachment: unknown;
  readonly columns: readonly Column[];
  readonly replicaIdentity: 'default' | 'nothing' | 'full' | 'index';
  readonly indexes: readonly {
    readonly columns: readonly string[];
    readonly isPrimary: boolean;
    readonly isIdentity: boolean;
    readonly isDeferrable: boolean;
  }[];
  /** Of the relation and of those that it is a partition of, the ones that are published, the topmost first. */
  readonly listings: readonly Listing[];
}

export interface CatalogTable {
  readonly mayUseSchema: boolean;
  readonly maySelect: boolean;
  readonly hidesRows: boolean;
  /** The table itself, and then all that `select *` reads with it. */
  readonly relations: readonly Relation[];
}

export interface Publication {
  readonly omittedChanges: readonly string[];
  readonly viaRoot: boolean;
  readonly version: unknown;
}

/** What Postgres knows of all that a mirror depends on. Null stands for what is not there. */
export interface Catalog {
  readonly walLevel: string;
  readonly role: string;
  readonly publication: Publication | null;
  /** In the order of the settings. */
  readonly tables: readonly (CatalogTable | null)[];
}

/** Reads the catalog in one statement, which takes no lock on the tables and so does not wait for a migration. */
export async function readCatalog(connection: Connection, { publication, tables }: Settings): Promise<Catalog> {
  const names = [tables.map(({ schema }) => schema), tables.map(({ name }) => name)];
  const { rows } = await connection.query(CATALOG, [publication, ...names]);
  return JSON.parse(rows[0][0]!) as Catalog;
}

const COLUMNS = `
  select coalesce(json_agg(json_build_object(
    'name', attname, 'typeOid', atttypid::int8, 'isGenerated', attgenerated <> '',
    'version', json_build_array(a.xmin::text, attnum, (
      select md5(array_agg(enumlabel order by e.oid)::text) from pg_enum e
      where enumtypid in (t.oid, t.typelem, t.typbasetype)))
  ) order by attnum), '[]')
  from pg_attribute a join pg_type t on t.oid = atttypid
  where attrelid = r.oid and attnum > 0 and not attisdropped`;

const INDEXES = `
  select coalesce(json_agg(json_build_object(
    'isPrimary', indisprimary, 'isIdentity', indisreplident, 'isDeferrable', not indimmediate,
    'columns', array(
      select attname from unnest(indkey::int2[]) with ordinality as part (attnum, place)
      join pg_attribute a on attrelid = r.oid and a.attnum = part.attnum
      where place <= indnkeyatts order by place)
  ) order by indexrelid), '[]')
  from pg_index where indrelid = r.oid and (indisprimary or indisreplident)`;

/**
 * A table that is not published by its own name drops out while it is unlogged. The only trace is that it has been
 * rewritten, which gives it a new TOAST table, as a `TRUNCATE` does not. Where it has none, any new file has to count.
 */
const LAST_REWRITE = `
  case when pr.oid is null or c.oid <> r.oid then coalesce(nullif(r.reltoastrelid, 0), r.relfilenode) end`;

/** A table also drops out of the publication of a schema while it is in another. */
const LAST_MOVE = `
  select d.xmin::text from pg_depend d where pn.oid is not null
  and classid = 'pg_class'::regclass and objid = c.oid and refclassid = 'pg_namespace'::regclass`;

const LISTINGS = `
  select coalesce(json_agg(json_build_object(
    'oid', c.oid::int8, 'hasRowFilter', prqual is not null,
    'version', json_build_array(pr.oid, pn.oid, ${LAST_REWRITE}, array(${LAST_MOVE})),
    'omitsColumns', exists(
      select from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
      and prattrs is not null and attnum <> all (prattrs::int2[]))
  ) order by height desc), '[]')
  from (select r.oid, 1 union select * from pg_partition_ancestors(r.oid) with ordinality) as line (oid, height)
  join pg_class c on c.oid = line.oid
  left join pg_publication_rel pr on prpubid = p.oid and prrelid = c.oid
  left join pg_publication_namespace pn on pnpubid = p.oid and pnnspid = c.relnamespace
  where p.puballtables or pr.oid is not null or pn.oid is not null`;

const RELATIONS = `
  with recursive tree (oid, attachment) as (
    select root.oid, null::text
    union all select inhrelid, i.xmin::text from pg_inherits i join tree on inhparent = tree.oid)
  select json_agg(json_build_object(
    'oid', r.oid::int8, 'schema', nspname, 'name', relname, 'kind', relkind, 'isLogged', relpersistence = 'p',
    'file', relfilenode::int8, 'attachment', attachment,
    'replicaIdentity',
      case relreplident when 'd' then 'default' when 'f' then 'full' when 'i' then 'index' else 'nothing' end,
    'columns', (${COLUMNS}), 'indexes', (${INDEXES}), 'listings', (${LISTINGS})
  ) order by r.oid <> root.oid, r.oid, attachment)
  from tree join pg_class r on r.oid = tree.oid join pg_namespace n on n.oid = relnamespace`;

const TABLE = `
  select json_build_object(
    'mayUseSchema', has_schema_privilege(relnamespace, 'usage'), 'maySelect', has_table_privilege(root.oid, 'select'),
    'hidesRows', row_security_active(root.oid), 'relations', (${RELATIONS}))
  from pg_class root join pg_namespace n on n.oid = relnamespace
  where relname = wanted.name and coalesce(nspname = wanted.schema, pg_table_is_visible(root.oid))`;

const CATALOG = `
  select json_build_object(
    'walLevel', current_setting('wal_level'), 'role', current_user,
    'publication', case when p.oid is not null then json_build_object(
      'version', json_build_array(p.oid, p.xmin::text), 'viaRoot', pubviaroot,
      'omittedChanges', array(
        select kind from (values ('insert', pubinsert), ('update', pubupdate), ('delete', pubdelete),
          ('truncate', pubtruncate)) as kinds (kind, is_published) where not is_published)) end,
    'tables', (
      select json_agg((${TABLE}) order by place)
      from unnest($2::text[], $3::text[]) with ordinality as wanted (schema, name, place)))
  from (select) as always left join pg_publication p on pubname = $1::text`;
