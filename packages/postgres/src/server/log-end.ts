import type { Connection } from './connection.js';
import { parsePosition } from './messages.js';

/** The end of the log on disk. The stream gets there with no help, but an asynchronous commit may lie past it. */
export async function flushedEnd(connection: Connection): Promise<bigint> {
  const { rows } = await connection.query('select pg_current_wal_flush_lsn()');
  return parsePosition(rows[0][0]!);
}

/**
 * A position past every commit so far. Only what is on disk is streamed, and the end of the log can stay in memory
 * until the next commit. So if there is such an end, this takes a transaction ID, which makes the query a commit.
 */
export async function committedEnd(connection: Connection): Promise<bigint> {
  const { rows } = await connection.query(
    `select written, case when written > pg_current_wal_flush_lsn() then txid_current() end
    from pg_current_wal_insert_lsn() as written`,
  );
  return parsePosition(rows[0][0]!);
}
