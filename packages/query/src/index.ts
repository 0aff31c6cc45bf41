export { execute, type ExecuteOptions, type NamedCaches } from './cohql/execute.js';
export type { Bindings } from './cohql/meaning/call.js';
export { parseFilter, parseQuery } from './cohql/parse.js';
export { parseOrder, type OrderOptions } from './cohql/parse-order.js';
export type { StatementResult } from './cohql/statements/prepare.js';
export { where } from './cohql/where.js';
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
export { endsInComment, withoutComments } from './cohql/syntax/comments.js';
/** @internal */
export { isCollection, quoteName } from '@trl/extractors';
/** @internal */
export { KEYWORDS } from './cohql/syntax/token-table.js';
