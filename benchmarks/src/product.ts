// The benchmark measures the bundle that users install, not the source. TRL_BUILD names the folder of another build.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
// eslint-disable-next-line import-x/no-relative-packages
import type * as Product from '../../dist/index.js';

const build = process.env.TRL_BUILD;
const product = (await import(
  build ? pathToFileURL(join(build, 'index.js')).href : '../../dist/index.js'
)) as typeof Product;

export const { Aggregators, Cache, deserialize, execute, Extractors, Filters, LimitFilter, orderBy, serialize } =
  product;
export type Cache<K, V> = Product.Cache<K, V>;
export type Filter<V> = Product.Filter<V>;
