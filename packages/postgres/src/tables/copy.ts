import type { Reload } from '@trl/cache';
import type { Layout } from '../catalog/layout.js';
import { Outdated } from '../errors.js';
import type { TableSettings } from '../options.js';
import type { Answer, Connection, Texts } from '../server/connection.js';
import { generatorOf, type Generate } from './generated-columns.js';
import { TableRows } from './table-rows.js';

/** A table that has been copied, with all that it takes to follow it. */
export interface CopiedTable {
  readonly rows: TableRows;
  readonly generate: Generate | undefined;
}

const FIRST_PAGE_ROWS = 16;
const MAX_PAGE_ROWS = 5000;
/** Pages are sized to about this many characters, so that wide rows need no more memory than narrow ones. */
const PAGE_LENGTH = 2 ** 20;

/** Begins a transaction that sees the tables as `snapshot` does. */
export async function enterSnapshot(connection: Connection, snapshot: string, layouts: Layout[]): Promise<void> {
  await connection.query('begin isolation level repeatable read read only');
  await connection.query(`set transaction snapshot ${connection.client.escapeLiteral(snapshot)}`);
  await connection.query(`lock table ${layouts.map(({ name }) => name).join(', ')} in access share mode`);
  // A table that was truncated or rewritten between the snapshot and the lock looks empty to the snapshot.
  const rewritten = await connection.query(
    'select from pg_class where oid = any ($1) and relfilenode is distinct from pg_relation_filenode(oid)',
    [layouts.flatMap(({ leaves }) => leaves)],
  );
  if (rewritten.rows.length > 0) throw new Outdated('A table was rewritten as its copy began.');
}

/** Reads a table into `reload`, a page at a time. */
export async function copyTable(
  connection: Connection,
  settings: TableSettings,
  layout: Layout,
  reload: Reload,
): Promise<CopiedTable> {
  await connection.query(`declare pages no scroll cursor for select * from ${layout.name}`);
  let page = await connection.query(`fetch ${FIRST_PAGE_ROWS} from pages`);
  const { fields } = page;
  if (fields.length !== layout.columns.length || fields.some(({ name }, i) => name !== layout.columns[i].name)) {
    throw new Outdated(`The columns of ${layout.name} changed as its copy began.`);
  }
  // The parsers go by the types of the answer, in which a domain has become its base type.
  const parsers = fields.map(({ dataTypeID }) => connection.parserOf(dataTypeID));
  const rows = new TableRows(settings, layout, parsers);
  while (page.rows.length > 0) {
    const next: Promise<Answer> = connection.query(`fetch ${nextPageSize(page.rows)} from pages`);
    [page] = await Promise.all([next, reload.read(page.rows, (texts) => rows.admit(texts))]);
  }
  await connection.query('close pages');
  return { rows, generate: await generatorOf(connection, layout) };
}

function nextPageSize(page: readonly Texts[]): number {
  let length = 1;
  for (const texts of page) for (const text of texts) length += text?.length ?? 0;
  return Math.min(Math.ceil((page.length * PAGE_LENGTH) / length), page.length * 4, MAX_PAGE_ROWS);
}
