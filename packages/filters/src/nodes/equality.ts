import { conditionsEqual, hashValue, identityOf, valuesEqual } from '@trl/extractors';
import { partsOf, type ListNode, type Node } from './node.js';

/** Up to this many nodes, comparing each pair is quicker than hashing. */
const FEW = 8;

/** Whether two nodes say the same thing in the same way. */
export function nodesEqual(a: Node, b: Node): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case 'value':
      return (
        b.kind === 'value' &&
        a.extractor.equals(b.extractor) &&
        a.matcher.kind === b.matcher.kind &&
        valuesEqual(a.matcher.identity, b.matcher.identity)
      );
    case 'elements':
      return (
        b.kind === 'elements' &&
        a.quantifier === b.quantifier &&
        a.extractor.equals(b.extractor) &&
        nodesEqual(a.part, b.part)
      );
    case 'all':
    case 'any':
    case 'xor':
      return b.kind === a.kind && a.isFixed === b.isFixed && partsEqual(a, b);
    case 'not':
      return b.kind === 'not' && nodesEqual(a.part, b.part);
    case 'constant':
      return b.kind === 'constant' && a.value === b.value;
    case 'predicate':
      return b.kind === 'predicate' && a.predicate === b.predicate;
    case 'custom':
      return b.kind === 'custom' && conditionsEqual(a.filter, b.filter);
  }
}

/** `nodes` without those that equal an earlier one. */
export function withoutDuplicates(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length <= FEW) return nodes.filter((node, i) => nodes.findIndex((other) => nodesEqual(other, node)) === i);
  const byHash = new Map<number, Node[]>();
  return nodes.filter((node) => {
    const hash = hashNode(node);
    const alike = byHash.get(hash) ?? [];
    if (alike.some((other) => nodesEqual(other, node))) return false;
    // Missing a duplicate is harmless; comparing with any number of parts that share a hash is quadratic.
    if (alike.length < FEW) byHash.set(hash, [...alike, node]);
    return true;
  });
}

function partsEqual(a: ListNode, b: ListNode): boolean {
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return ours.length === theirs.length && ours.every((part, i) => nodesEqual(part, theirs[i]));
}

function hashNode(node: Node): number {
  switch (node.kind) {
    case 'value':
      return hashValue([node.extractor.signature, node.extractor.callArguments, node.matcher.identity]);
    case 'elements':
      return hashValue([node.quantifier, node.extractor.signature, hashNode(node.part)]);
    case 'all':
    case 'any':
    case 'xor':
      return hashValue(partsOf(node).map(hashNode));
    case 'not':
      return ~hashNode(node.part);
    case 'constant':
      return Number(node.value);
    case 'predicate':
      return identityOf(node.predicate);
    case 'custom':
      return identityOf(node.filter);
  }
}
