import { entryOfElement, isCollection, type Entry } from '@trl/extractors';
import { partsOf, type Node } from './node.js';

/** Whether `entry` passes. This is what a filter means; indexes and compiled scans must agree with it. */
export function evaluate(node: Node, entry: Entry): boolean {
  switch (node.kind) {
    case 'value':
      return node.matcher.passes(node.extractor.extractFromEntry(entry));
    case 'elements': {
      const elements = node.extractor.extractFromEntry(entry);
      if (!isCollection(elements)) return false;
      const decisive = node.quantifier === 'some';
      for (const element of elements) if (evaluate(node.part, entryOfElement(element)) === decisive) return decisive;
      return !decisive;
    }
    case 'all':
      for (const part of partsOf(node)) if (!evaluate(part, entry)) return false;
      return true;
    case 'any':
      for (const part of partsOf(node)) if (evaluate(part, entry)) return true;
      return false;
    case 'xor': {
      let isOdd = false;
      for (const part of partsOf(node)) isOdd = isOdd !== evaluate(part, entry);
      return isOdd;
    }
    case 'not':
      return !evaluate(node.part, entry);
    case 'constant':
      return node.value;
    case 'predicate': {
      const { predicate } = node;
      return Boolean(predicate(entry.value, entry.key));
    }
    case 'custom':
      return Boolean(node.filter.evaluateEntry(entry));
  }
}
