import { LimitError } from '../../errors.js';
import { limitOf, MAX_REPEATED_SIZE, sizeOfString } from '../../limits.js';
import { enclose } from '../../syntax/printer.js';
import { spellLabels } from '../../syntax/spelling.js';
import { mergeStructure } from './merge-structure.js';
import type { Notation } from './notation.js';
import { buildGraph, type Part, type ValueGraph, type ValueNode } from './value-graph.js';

/** The statements for some values, without their closing `;`. */
export interface Written {
  readonly statements: readonly string[];
  readonly definitions: readonly string[];
}

const isNamed = (node: ValueNode): boolean => node.uses > 1 || node.isCycleStart;
const textOf = (part: Part): string => (typeof part === 'string' ? part : part.text);
const sizeOf = (part: Part): number => (typeof part === 'string' ? sizeOfString(part) : part.size);

/** The general path of writing: shared objects and cycles become definitions. */
export function writeGraph(values: readonly unknown[], labels: readonly string[], notation: Notation): Written {
  const { share, shapes, limits } = notation.options;
  const maxDepth = limitOf(limits, 'maxDepth');
  const built = buildGraph(values, labels, notation);
  checkExpandedSize(built, notation);
  const graph = share === 'structure' ? mergeStructure(built) : built;
  const statements =
    share === 'structure'
      ? joinLabels(graph.roots, labels)
      : graph.roots.map((root, i) => [root, [labels[i]]] as const);

  // Shapes are named before definitions, as the direct path has to.
  if (shapes) for (const { description } of graph.nodes) notation.opening(description.name, description.members);
  if (share !== false) {
    for (const [root] of statements) if (typeof root !== 'string') root.uses++;
    for (const { parts } of graph.nodes) for (const part of parts) if (typeof part !== 'string') part.uses++;
    for (const node of graph.nodes) if (isNamed(node)) node.text = notation.names.next(node.description.name);
  }

  const definitions: string[] = [];
  for (const node of graph.nodes) {
    const depth = 1 + node.parts.reduce((deepest: number, part) => Math.max(deepest, depthOf(part)), 0);
    if (depth > maxDepth) throw new LimitError('A value is nested too deeply', 'maxDepth', maxDepth);
    const text = enclose(notation.opening(node.description.name, node.description.members), node.parts.map(textOf));
    if (isNamed(node)) definitions.push(`${node.text} => ${text}`);
    else [node.text, node.depth] = [text, depth];
  }
  return { statements: statements.map(([root, names]) => spellLabels(names) + textOf(root)), definitions };
}

function depthOf(part: Part): number {
  if (typeof part !== 'string') return part.depth;
  return part.startsWith('bigint(') ? 1 : 0;
}

function joinLabels(roots: readonly Part[], labels: readonly string[]): (readonly [Part, readonly string[]])[] {
  const labelsOf = new Map<Part, string[]>(roots.map((root) => [root, []]));
  for (const [i, root] of roots.entries()) labelsOf.get(root)!.push(labels[i]);
  return [...labelsOf];
}

function checkExpandedSize({ roots, nodes }: ValueGraph, { options: { share, limits } }: Notation): void {
  const isGiven = limits?.maxExpandedSize !== undefined;
  if (!isGiven && share !== false) return;
  let distinctSize = 0;
  for (const node of nodes) {
    node.size = node.isCycleStart ? Infinity : 1;
    for (const part of node.parts) {
      node.size += sizeOf(part);
      distinctSize += typeof part === 'string' ? sizeOf(part) : 1;
    }
  }
  const maxSize = isGiven ? limitOf(limits, 'maxExpandedSize') : distinctSize + MAX_REPEATED_SIZE;
  if (roots.some((root) => sizeOf(root) > maxSize)) {
    throw new LimitError('A value is too large with all that it shares expanded', 'maxExpandedSize', maxSize);
  }
}
