import type { BaseFilter } from '@trl/filters';
import type { Term } from '@trl/terms';
import type { TrustOptions } from '../trust.js';
import { Call, type Bindings } from './meaning/call.js';
import { conditionOf } from './meaning/conditions.js';
import { QueryText } from './meaning/query-text.js';
import { EntryScope } from './meaning/scope.js';
import { PreparedTexts } from './prepared-texts.js';
import { readStatement, startsStatement } from './syntax/statements.js';

const conditions = new PreparedTexts((text) => conditionOf(text.parser.parse(), new EntryScope(text)));

/** The term tree of a CohQL statement or condition. Only its grammar is checked. */
export function parseQuery(text: string, options: TrustOptions = {}): Term {
  const { parser } = new QueryText(text, new Call(text, undefined, options));
  return startsStatement(parser) ? readStatement(parser) : parser.parse();
}

/** The filter for a CohQL condition, such as `age > ?1 and name like 'A%'`. The text is untrusted by default. */
export function parseFilter(text: string, bindings?: Bindings | null, options: TrustOptions = {}): BaseFilter {
  const call = new Call(text, bindings, options);
  const { text: query, meaning: filterFor } = conditions.get(text, call);
  query.bind(call);
  return filterFor(call);
}
