import { ownKey } from '@trl/extractors';
import type { QueryPlan } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { QueryText } from '../meaning/query-text.js';
import { EntryScope } from '../meaning/scope.js';
import { constantOf } from '../meaning/values.js';
import { readStatement } from '../syntax/statements.js';
import { prepareCreateIndexes, prepareDropIndexes } from './indexes.js';
import { refusingMissingAlias } from './missing-alias.js';
import { prepareSelect } from './select.js';
import { whereOf, type Action, type Search, type Statement } from './statement.js';
import { prepareUpdate } from './update.js';

/** What a statement gives: rows, the number of entries changed, a plan, or nothing. */
export type StatementResult = unknown[] | number | QueryPlan | undefined;

/** A statement that is ready to run on whichever cache has its name. */
export interface PreparedStatement {
  readonly whole: Term;
  readonly cacheName: Term;
  readonly run: Action<StatementResult>;
}

export function prepareStatement(text: QueryText): PreparedStatement {
  const whole = readStatement(text.parser);
  const verb = whole.functor;
  const term = verb === 'explain' || verb === 'trace' ? whole.children[0] : whole;
  const [cacheName, alias] = term.findChild('from')!.children as [Term, Term?];
  const scope = new EntryScope(text, alias?.functor);
  return { whole, cacheName, run: actionOf(verb, { term, scope }, cacheName.functor) };
}

function actionOf(verb: string, statement: Statement, cacheName: string): Action<StatementResult> {
  if (verb === 'insert') return prepareInsert(statement);
  if (verb === 'createIndex') return prepareCreateIndexes(statement);
  if (verb === 'dropIndex') return prepareDropIndexes(statement);
  const { filterFor, order, run } = prepareSearch(statement);
  const action: Action<StatementResult> =
    verb === 'explain' || verb === 'trace'
      ? (cache, call) => cache[verb](call.time.bound(filterFor(call)), order)
      : run;
  return refusingMissingAlias(action, cacheName, statement.scope);
}

function prepareSearch(statement: Statement): Search {
  if (statement.term.functor === 'select') return prepareSelect(statement);
  if (statement.term.functor === 'update') return prepareUpdate(statement);
  const filterFor = whereOf(statement);
  return { filterFor, run: (cache, call) => cache.removeAll(call.time.bound(filterFor(call))) };
}

function prepareInsert({ term, scope: { text } }: Statement): Action<number> {
  const keyTerm = term.findAttribute('key')!;
  const keyFor = constantOf(keyTerm, text);
  const valueFor = constantOf(term.findAttribute('value')!, text);
  return (cache, call) => {
    const key = text.blaming(keyTerm, () => ownKey(keyFor(call)));
    cache.put(key, valueFor(call));
    return 1;
  };
}
