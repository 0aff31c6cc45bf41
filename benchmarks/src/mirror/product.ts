// The benchmark measures the bundle that users install, not the source.
/* eslint-disable import-x/no-relative-packages */
export { Cache, Filters, mirror } from '../../../dist/index.js';
export { mirrorPostgres } from '../../../dist/postgres.js';
