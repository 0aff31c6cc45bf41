// What the conditions of a filter would ask of indexes, whether or not there are any.
import { Extractors, type Entry, type ValueExtractor } from '@trl/extractors';
import { evaluate } from '../nodes/evaluate.js';
import { partsOf, type Node, type ValueNode } from '../nodes/node.js';

/** @internal One test that an index on `extractor` could answer. Only `equality` and `range` suit a compound one. */
export interface Demand {
  readonly extractor: ValueExtractor;
  readonly need: 'equality' | 'range' | 'lookup' | 'order' | 'text';
}

/** @internal A condition, which indexes would answer if they met all its demands. With none, no index can. */
export interface Demanding {
  readonly demands: readonly Demand[];
  passes(entry: Entry): boolean;
}

/** A larger condition is not looked into. */
const MOST_DEMANDS = 8;

/** @internal */
export function demandsOf(condition: Node): Demanding {
  const demands: Demand[] = [];
  const collect = (node: Node, isAlone: boolean): boolean => {
    if (node.kind === 'not') return collect(node.part, false);
    if ('written' in node) return partsOf(node).every((part) => collect(part, false));
    const demand = node.kind === 'value' ? demandOf(node, isAlone) : elementDemandOf(node);
    return demand !== undefined && demands.push(demand) <= MOST_DEMANDS;
  };
  return { demands: collect(condition, true) ? demands : [], passes: (entry) => evaluate(condition, entry) };
}

function demandOf({ extractor, matcher }: ValueNode, isAlone: boolean): Demand | undefined {
  if (matcher.kind === 'regex') return undefined;
  if (matcher.range) return { extractor, need: isAlone ? 'range' : 'order' };
  if (['like', 'startsWith', 'search'].includes(matcher.kind)) return { extractor, need: 'text' };
  return { extractor, need: isAlone && matcher.kind === 'equal' ? 'equality' : 'lookup' };
}

/** Any one test of the element narrows a `some`. One that calls a user's function is left alone, so as not to be sampled. */
function elementDemandOf(node: Node): Demand | undefined {
  if (node.kind !== 'elements' || node.quantifier !== 'some') return undefined;
  const tests = node.part.kind === 'all' ? partsOf(node.part) : [node.part];
  const isPlain = (test: Node): test is ValueNode =>
    test.kind === 'value' && !test.extractor.signature.includes('.function(');
  const [inner] = tests.every(isPlain) ? tests.flatMap((test) => demandOf(test, false) ?? []) : [];
  return inner && { extractor: Extractors.each(node.extractor, inner.extractor), need: inner.need };
}
