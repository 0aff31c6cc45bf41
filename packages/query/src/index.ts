export { execute, type ExecuteOptions, type NamedCaches, type StatementResult } from './cohql/execute.js';
export type { Bindings } from './cohql/meaning/query-text.js';
export { parseFilter, parseQuery, where } from './cohql/parse.js';
export type { TrustOptions } from './trust.js';
export {
  decodeFilter,
  decodeOrder,
  encodeFilter,
  encodeOrder,
  type DecodeOptions,
  type EncodeOptions,
} from './wire/codec.js';

/** @internal */
export { KEYWORDS } from './cohql/syntax/token-table.js';
