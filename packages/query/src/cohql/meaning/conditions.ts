import { Filters, type BaseFilter } from '@trl/filters';
import { foldTerm, type Term } from '@trl/terms';
import { comparisonOf } from './comparisons.js';
import type { Scope } from './scope.js';
import { constantOf, isProperty } from './values.js';

const LOGIC = new Map<string, (parts: BaseFilter[]) => BaseFilter>([
  ['all', (parts) => Filters.all(parts)],
  ['any', (parts) => Filters.any(parts)],
  ['xor', (parts) => parts.reduce((left, right) => left.xor(right))],
  ['not', ([part]) => Filters.not(part)],
]);

/** The filter that a condition stands for. */
export function filterOf(condition: Term, scope: Scope): BaseFilter {
  const combine = (term: Term, parts: BaseFilter[]): BaseFilter => {
    try {
      return LOGIC.get(term.functor)!(parts);
    } catch (error) {
      // Only the engine knows how many levels a filter has for it, and this is how it refuses one too many.
      if (error instanceof RangeError) scope.text.budget.checkDepth(Infinity, 'The condition');
      throw error;
    }
  };
  const isLogic = (term: Term): boolean => term.kind === 'compound' && LOGIC.has(term.functor);
  return foldTerm(condition, combine, (term) => (isLogic(term) ? undefined : leafOf(term, scope)));
}

function leafOf(term: Term, scope: Scope): BaseFilter {
  scope.text.tick();
  const comparison = comparisonOf(term, scope);
  if (comparison) return comparison;
  const value = isProperty(term) ? undefined : constantOf(term, scope.text);
  if (typeof value === 'boolean') return value ? Filters.always() : Filters.never();
  const found = isProperty(term) ? 'a property that is compared with nothing' : 'a value';
  throw scope.text.fault(`Expected a condition but found ${found}`, term);
}
