// The benchmark measures the bundle that users install, not the source.
// eslint-disable-next-line import-x/no-relative-packages
export { Cache, deserialize, Filters, LimitFilter, orderBy, serialize } from '../../dist/index.js';
