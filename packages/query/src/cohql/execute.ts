import { Cache } from '@trl/cache';
import { describeValue, isMap, isObject } from '@trl/extractors';
import { QueryTimeoutError } from '@trl/filters';
import type { Term } from '@trl/terms';
import { isSwitchedOn, type TrustOptions } from '../trust.js';
import { Call, type Bindings } from './meaning/call.js';
import type { QueryText } from './meaning/query-text.js';
import { PreparedTexts } from './prepared-texts.js';
import { prepareStatement, type StatementResult } from './statements/prepare.js';

/** A `Cache`, whatever its keys and values. */
type AnyCache = Pick<Cache, 'size' | 'stats'>;

/** The caches that a statement can name. */
export type NamedCaches = Readonly<Record<string, AnyCache>> | ReadonlyMap<string, AnyCache>;

/** What a statement may do, and for how long. */
export interface ExecuteOptions extends TrustOptions {
  /** Allows only `select` and `explain`. */
  readonly readOnly?: boolean;
  /** A statement that takes longer throws a `QueryTimeoutError`, and changes nothing. */
  readonly timeoutMillis?: number;
}

const statements = new PreparedTexts(prepareStatement);

/** Runs one CohQL statement. The text is untrusted by default. Give `Result` to say what the statement returns. */
export function execute<Result = StatementResult>(
  caches: NamedCaches,
  text: string,
  bindings?: Bindings | null,
  options: ExecuteOptions = {},
): Result {
  const call = new Call(text, bindings, options, options.timeoutMillis);
  const { text: query, meaning } = statements.get(text, call);
  const verb = meaning.whole.functor;
  if (isSwitchedOn(options.readOnly, 'readOnly') && verb !== 'select' && verb !== 'explain') {
    throw query.fault('With the option readOnly: true, only select and explain can run', meaning.whole);
  }
  const cache = cacheNamed(caches, meaning.cacheName, query);
  try {
    query.bind(call);
    call.time.check();
    return meaning.run(cache, call) as Result;
  } catch (error) {
    // Each step was given only the time that was left, which is not the figure that the caller knows.
    throw error instanceof QueryTimeoutError && call.time.isSet ? new QueryTimeoutError(options.timeoutMillis!) : error;
  }
}

function cacheNamed(caches: NamedCaches, term: Term, query: QueryText): Cache {
  if (!isObject(caches) || caches instanceof Cache) {
    throw new TypeError(`Expected an object or a Map of caches by name, but got ${describeValue(caches)}.`);
  }
  const name = term.functor;
  const cache: unknown = Object.prototype.propertyIsEnumerable.call(caches, name)
    ? (caches as Record<string, unknown>)[name]
    : isMap(caches) && caches.get(name);
  if (cache instanceof Cache) return cache;
  throw query.fault(`There is no cache named ${describeValue(name)}`, term);
}
