// The public API of the Postgres package. This file holds no logic.

export {
  mirrorPostgres,
  type MirroredTable,
  type PostgresConfig,
  type PostgresMirror,
  type PostgresMirrorOptions,
  type PostgresRow,
} from '@trl/postgres';
