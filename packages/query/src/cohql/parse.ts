import type { BaseFilter } from '@trl/filters';
import { ParseError, foldTerm, type Term } from '@trl/terms';
import type { TrustOptions } from '../trust.js';
import { filterOf } from './meaning/conditions.js';
import { QueryText, type Bindings } from './meaning/query-text.js';
import { EntryScope } from './meaning/scope.js';
import { readStatement, startsStatement } from './syntax/statements.js';

/** The term tree of a CohQL statement or condition. Only its grammar is checked. */
export function parseQuery(text: string, options: TrustOptions = {}): Term {
  const { parser } = new QueryText(text, undefined, options);
  return startsStatement(parser) ? readStatement(parser) : parser.parse();
}

/** The filter for a CohQL condition, such as `age > ?1 and name like 'A%'`. The text is untrusted by default. */
export function parseFilter(text: string, bindings?: Bindings | null, options: TrustOptions = {}): BaseFilter {
  const query = new QueryText(text, bindings, options);
  return filterOf(query.parser.parse(), new EntryScope(query));
}

/** A template tag for a CohQL condition. The template is trusted, and its values are bound, never read as text. */
export function where(template: TemplateStringsArray, ...values: unknown[]): BaseFilter {
  if (!Array.isArray(template?.raw)) throw new TypeError('where is a template tag. For a string, use parseFilter.');
  let text = '';
  const holes = new Set<number>();
  template.raw.forEach((raw, i) => {
    if (i > 0) holes.add(text.length);
    // A piece with an escape that JavaScript does not know has only its raw form.
    text += (i > 0 ? `?${i} ` : '') + (template[i] ?? raw);
  });
  const query = new QueryText(text, values, { trusted: true });
  const condition = query.parser.parse();
  checkHoles(condition, holes, query);
  return filterOf(condition, new EntryScope(query));
}

/** Each `${…}` must have become a binding, and nothing else may be one, or a value would silently go astray. */
function checkHoles(condition: Term, holes: Set<number>, query: QueryText): void {
  foldTerm(condition, (term) => {
    const isBinding = term.kind === 'compound' && term.functor === 'binding';
    if (isBinding && !holes.delete(query.parser.tokenOf(term)!.offset)) {
      throw query.fault('In a where template, a value is bound with ${…}', term);
    }
    return null;
  });
  for (const offset of holes) {
    throw new ParseError('A ${…} cannot stand inside quotes: bind the whole string', query.parser.scanner.text, offset);
  }
}
