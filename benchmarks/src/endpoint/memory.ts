// Proportional set sizes, which count shared memory once among the processes that share it. Only Linux has them.
import { readFileSync } from 'node:fs';
import type { Client } from 'pg';

export function bytesOf(pid: number): number {
  return 1024 * Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1]);
}

/** All the processes of the server, but for autovacuum's, which come and go. */
export async function postgresBytes(database: Client): Promise<number> {
  const { rows } = await database.query<{ pid: number }>(`
    SELECT pid FROM pg_stat_activity WHERE backend_type <> 'autovacuum worker'
    UNION SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)::int`);
  return rows.reduce((sum, { pid }) => sum + bytesOf(pid), 0);
}
