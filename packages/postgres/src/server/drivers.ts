import type { Client } from 'pg';
import type { PgoutputPlugin } from 'pg-logical-replication';
import { codeOf } from '../errors.js';

/** What is used of the two optional peers. */
export interface Drivers {
  readonly Client: typeof Client;
  readonly PgoutputPlugin: typeof PgoutputPlugin;
}

const INSTALL = 'npm install pg@8 pg-logical-replication@2';

/** Imports the peers, which only those who mirror Postgres have installed. */
export async function loadDrivers(): Promise<Drivers> {
  let drivers: Drivers;
  try {
    const [pg, replication] = [await import('pg'), await import('pg-logical-replication')];
    drivers = { Client: (pg.default ?? pg).Client, PgoutputPlugin: replication.PgoutputPlugin };
  } catch (cause) {
    if (!codeOf(cause)?.endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new Error(`mirrorPostgres needs pg and pg-logical-replication. Install them with: ${INSTALL}`, { cause });
  }
  if (typeof drivers.PgoutputPlugin === 'function') return drivers;
  throw new Error(`This version of pg-logical-replication is too old for mirrorPostgres. Run: ${INSTALL}`);
}
