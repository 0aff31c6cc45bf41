import { Cache } from '@trl/cache';
import { describeValue, isObject, ownKey } from '@trl/extractors';
import { QueryTimeoutError, type QueryPlan } from '@trl/filters';
import type { Term } from '@trl/terms';
import { isSwitchedOn, type TrustOptions } from '../trust.js';
import { QueryText, type Bindings } from './meaning/query-text.js';
import { EntryScope } from './meaning/scope.js';
import { constantOf } from './meaning/values.js';
import { createIndexes, dropIndexes } from './statements/indexes.js';
import { prepareSelect } from './statements/select.js';
import { whereOf, type Search, type Statement } from './statements/statement.js';
import { TimeLimit } from './statements/time-limit.js';
import { prepareUpdate } from './statements/update.js';
import { readStatement } from './syntax/statements.js';

/** A `Cache`, whatever its keys and values. */
type AnyCache = Pick<Cache, 'size' | 'stats'>;

/** The caches that a statement can name. */
export type NamedCaches = Readonly<Record<string, AnyCache>> | ReadonlyMap<string, AnyCache>;

/** What a statement gives: rows, the number of entries changed, a plan, or nothing. */
export type StatementResult = unknown[] | number | QueryPlan | undefined;

/** What a statement may do, and for how long. */
export interface ExecuteOptions extends TrustOptions {
  /** Allows only `select` and `explain`. */
  readonly readOnly?: boolean;
  /** A statement that takes longer throws a `QueryTimeoutError`, and changes nothing. */
  readonly timeoutMillis?: number;
}

/** Runs one CohQL statement. The text is untrusted by default. Give `Result` to say what the statement returns. */
export function execute<Result = StatementResult>(
  caches: NamedCaches,
  text: string,
  bindings?: Bindings | null,
  options: ExecuteOptions = {},
): Result {
  const time = new TimeLimit(options.timeoutMillis);
  const query = new QueryText(text, bindings, options, () => time.tick());
  const whole = readStatement(query.parser);
  const verb = whole.functor;
  if (isSwitchedOn(options.readOnly, 'readOnly') && verb !== 'select' && verb !== 'explain') {
    throw query.fault('With the option readOnly: true, only select and explain can run', whole);
  }
  const term = verb === 'explain' || verb === 'trace' ? whole.children[0] : whole;
  const [name, alias] = term.findChild('from')!.children as [Term, Term?];
  const cache = cacheNamed(caches, name, query);
  try {
    time.check();
    return run(verb, { term, cache, scope: new EntryScope(query, alias?.functor), time }) as Result;
  } catch (error) {
    // Each step was given only the time that was left, which is not the figure that the caller knows.
    throw error instanceof QueryTimeoutError && time.isSet ? new QueryTimeoutError(options.timeoutMillis!) : error;
  }
}

function cacheNamed(caches: NamedCaches, name: Term, query: QueryText): Cache {
  if (!isObject(caches) || caches instanceof Cache) {
    throw new TypeError(`Expected an object or a Map of caches by name, but got ${describeValue(caches)}.`);
  }
  const byName = caches instanceof Map ? caches : new Map(Object.entries(caches));
  const cache: unknown = byName.get(name.functor);
  if (cache instanceof Cache) return cache;
  throw query.fault(`There is no cache named ${describeValue(name.functor)}`, name);
}

function run(verb: string, statement: Statement): StatementResult {
  switch (verb) {
    case 'insert':
      return insert(statement);
    case 'createIndex':
      return void createIndexes(statement);
    case 'dropIndex':
      return void dropIndexes(statement);
    case 'explain':
    case 'trace': {
      const { filter, order } = prepare(statement);
      return statement.cache[verb](statement.time.bound(filter), order);
    }
    default:
      return prepare(statement).run();
  }
}

function prepare(statement: Statement): Search {
  if (statement.term.functor === 'select') return prepareSelect(statement);
  if (statement.term.functor === 'update') return prepareUpdate(statement);
  const filter = whereOf(statement);
  return { filter, run: () => statement.cache.removeAll(statement.time.bound(filter)) };
}

function insert({ term, cache, scope: { text } }: Statement): number {
  const keyTerm = term.findAttribute('key')!;
  const key = text.blaming(keyTerm, () => ownKey(constantOf(keyTerm, text)));
  cache.put(key, constantOf(term.findAttribute('value')!, text));
  return 1;
}
