import { Filters, type BaseFilter } from '@trl/filters';
import { foldTerm, type Term } from '@trl/terms';
import { comparisonOf, type FilterMaker } from './comparisons.js';
import { elementScope, type Scope } from './scope.js';
import { constantOf, isProperty } from './values.js';

const LOGIC = new Map<string, (parts: BaseFilter[]) => BaseFilter>([
  ['all', (parts) => Filters.all(parts)],
  ['any', (parts) => Filters.any(parts)],
  ['xor', (parts) => parts.reduce((left, right) => left.xor(right))],
  ['not', ([part]) => Filters.not(part)],
]);

/** What makes the filter that a condition stands for. */
export function conditionOf(condition: Term, scope: Scope): FilterMaker {
  const isLogic = (term: Term): boolean => term.kind === 'compound' && LOGIC.has(term.functor);
  return foldTerm(condition, logicOf, (term) => (isLogic(term) ? undefined : leafOf(term, scope)));
}

function logicOf({ functor }: Term, parts: FilterMaker[]): FilterMaker {
  return combining(parts, LOGIC.get(functor)!);
}

function quantifierOf(term: Term, scope: Scope): FilterMaker {
  const [collection, condition] = term.children;
  const extractor = scope.extractorOf(collection);
  const make = term.functor === 'some' ? Filters.some : Filters.every;
  return combining([conditionOf(condition, elementScope(scope, term))], ([filter]) => make(extractor, filter));
}

function combining(parts: FilterMaker[], combine: (filters: BaseFilter[]) => BaseFilter): FilterMaker {
  return (call) => {
    const filters = parts.map((part) => (call.time.tick(), part(call)));
    try {
      return combine(filters);
    } catch (error) {
      // Only the engine knows how many levels a filter has for it, and this is how it refuses one too many.
      if (error instanceof RangeError) call.budget.checkDepth(Infinity, 'The condition');
      throw error;
    }
  };
}

function leafOf(term: Term, scope: Scope): FilterMaker {
  const { text } = scope;
  text.tick();
  if (term.kind === 'compound' && (term.functor === 'some' || term.functor === 'every'))
    return quantifierOf(term, scope);
  const comparison = comparisonOf(term, scope);
  if (comparison) return comparison;
  if (isProperty(term))
    throw text.fault('Expected a condition but found a property that is compared with nothing', term);
  const constant = constantOf(term, text);
  return (call) => {
    const value = constant(call);
    if (typeof value === 'boolean') return value ? Filters.always() : Filters.never();
    throw text.fault('Expected a condition but found a value', term);
  };
}
