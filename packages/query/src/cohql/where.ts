import type { BaseFilter } from '@trl/filters';
import { ParseError, foldTerm, type Term } from '@trl/terms';
import { Call } from './meaning/call.js';
import type { FilterMaker } from './meaning/comparisons.js';
import { conditionOf } from './meaning/conditions.js';
import { QueryText } from './meaning/query-text.js';
import { EntryScope } from './meaning/scope.js';
import { isBinding } from './meaning/values.js';
import type { Prepared } from './prepared-texts.js';

const TRUSTED = { trusted: true };

/** JavaScript gives a template the same strings each time, so the program's own size bounds this. */
const templates = new WeakMap<TemplateStringsArray, Prepared<FilterMaker>>();

/** A template tag for a CohQL condition. The template is trusted, and its values are bound, never read as text. */
export function where(template: TemplateStringsArray, ...values: unknown[]): BaseFilter {
  const { text, meaning: filterFor } = templates.get(template) ?? prepare(template);
  const call = new Call(text.parser.scanner.text, values, TRUSTED);
  text.bind(call);
  return filterFor(call);
}

function prepare(template: TemplateStringsArray): Prepared<FilterMaker> {
  if (!Array.isArray(template?.raw)) throw new TypeError('where is a template tag. For a string, use parseFilter.');
  let source = '';
  const holes = new Set<number>();
  template.raw.forEach((raw, i) => {
    if (i > 0) holes.add(source.length);
    // A piece with an escape that JavaScript does not know has only its raw form.
    source += (i > 0 ? `?${i} ` : '') + (template[i] ?? raw);
  });
  const text = new QueryText(source, new Call(source, undefined, TRUSTED));
  const condition = text.parser.parse();
  checkHoles(condition, holes, text, source);
  const prepared = { text, meaning: conditionOf(condition, new EntryScope(text)) };
  // Strings that were put together by hand may yet change.
  if (Object.isFrozen(template) && Object.isFrozen(template.raw)) templates.set(template, prepared);
  return prepared;
}

/** Each `${…}` must have become a binding, and nothing else may be one, or a value would silently go astray. */
function checkHoles(condition: Term, holes: Set<number>, text: QueryText, source: string): void {
  foldTerm(condition, (term) => {
    if (isBinding(term) && !holes.delete(text.parser.tokenOf(term)!.offset)) {
      throw text.fault('In a where template, a value is bound with ${…}', term);
    }
    return null;
  });
  for (const offset of holes) {
    const isInComment = text.parser.scanner.text[offset] !== '?';
    const problem = isInComment ? 'a comment: take it out' : 'quotes: bind the whole string';
    throw new ParseError(`A \${…} cannot stand inside ${problem}`, source, offset);
  }
}
