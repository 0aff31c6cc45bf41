import { Outage } from '../errors.js';
import type { Connection } from './connection.js';

/** The first version whose catalog has row filters, column lists and the publications of a schema. */
const OLDEST_VERSION = 15;

/** Refuses a server that no set-up would make fit. Its catalog could not even be read, or its log's end be asked for. */
export async function checkServer(connection: Connection): Promise<void> {
  const { rows } = await connection.query(
    `select current_setting('server_version_num')::int / 10000, pg_is_in_recovery()`,
  );
  const [[version, isStandby]] = rows;
  if (Number(version) < OLDEST_VERSION) {
    throw new Error(
      `mirrorPostgres needs Postgres ${OLDEST_VERSION} or later, but the server is version ${version}. ` +
        'Upgrade it, or use mirror.',
    );
  }
  // In a failover, the primary's address can lead to a standby for a while.
  if (isStandby === 't') throw new Outage('The server is a standby. Connect to the primary.');
}
