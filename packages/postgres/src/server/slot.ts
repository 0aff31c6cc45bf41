import { randomUUID } from 'node:crypto';
import { Outage, codeOf } from '../errors.js';
import { quoteName } from '../quoting.js';
import type { Connection } from './connection.js';
import { parsePosition } from './messages.js';

/** A replication slot, which lives as long as the connection that made it. */
export interface Slot {
  readonly name: string;
  /** Where the stream will begin. */
  readonly position: bigint;
  /** The name of a snapshot that shows every commit before `position`, and none after. */
  readonly snapshot: string;
}

/** Opens `replication` and makes a temporary slot on it. `queries` is an open connection to the same server. */
export async function createSlot(replication: Connection, queries: Connection, timeoutMillis: number): Promise<Slot> {
  const name = `trl_cache_${randomUUID().replaceAll('-', '')}`;
  let watch: NodeJS.Timeout | undefined;
  try {
    await replication.open();
    const [[pid]] = (await replication.query('select pg_backend_pid()')).rows;
    // Postgres says nothing until the transactions that are writing have ended, so it is asked whether it still waits.
    watch = setInterval(() => {
      queries.query(`select from pg_stat_activity where pid = $1 and state = 'active'`, [pid]).then(
        ({ rows }) => rows.length > 0 && replication.noteSignOfLife(),
        () => undefined,
      );
    }, timeoutMillis / 4);
    const { rows } = await replication.query(
      `CREATE_REPLICATION_SLOT ${name} TEMPORARY LOGICAL pgoutput EXPORT_SNAPSHOT`,
    );
    const [[, position, snapshot]] = rows;
    return { name, position: parsePosition(position!), snapshot: snapshot! };
  } catch (error) {
    throw withAdvice(error, replication.client.user!);
  } finally {
    clearInterval(watch);
  }
}

function withAdvice(cause: unknown, user: string): unknown {
  const raise = (setting: string): string =>
    `Raise the limit with ALTER SYSTEM SET ${setting} = <a higher number>; and restart Postgres.`;
  switch (codeOf(cause)) {
    case '42501':
      return new Error(
        `The role ${quoteName(user)} may not replicate. Run: ALTER ROLE ${quoteName(user)} REPLICATION;`,
        { cause },
      );
    case '53400':
      return new Outage(
        'Postgres has no free replication slot. Drop an unused one of pg_replication_slots with ' +
          `SELECT pg_drop_replication_slot('<its name>'); or else: ${raise('max_replication_slots')}`,
        { cause },
      );
    case '53300':
      if (!(cause as Error).message.includes('max_wal_senders')) return cause;
      return new Outage(`Postgres has no free connection for replication. ${raise('max_wal_senders')}`, { cause });
    default:
      return cause;
  }
}
