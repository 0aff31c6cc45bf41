export { mirrorPostgres, type PostgresMirror } from './mirror-postgres.js';
export type { MirroredTable, PostgresConfig, PostgresMirrorOptions, PostgresRow } from './options.js';
