import type { Part, ValueGraph, ValueNode } from './value-graph.js';

/** The graph with one node for each group of equal ones. Nodes that are kept are changed in place. */
export function mergeStructure({ roots, nodes }: ValueGraph): ValueGraph {
  const keptApart = nodesKeptApart(nodes);
  // Equal nodes get one id. The start of a cycle is needed before its content is known, so it equals only itself.
  const ids = new Map<ValueNode, number>();
  for (const [index, node] of nodes.entries()) if (node.isCycleStart) ids.set(node, index);
  const idsByContent = new Map<string, number>();
  const firsts = new Map<number, ValueNode>();
  const merged = (part: Part): Part =>
    typeof part === 'string' || keptApart.has(part) ? part : (firsts.get(ids.get(part)!) ?? part);

  for (const [index, node] of nodes.entries()) {
    const { parts, description } = node;
    if (!node.isCycleStart) {
      const content = parts.map((part) => (typeof part === 'string' ? part : ids.get(part)));
      const key = JSON.stringify([description.name, description.members, content]);
      const id = idsByContent.get(key) ?? index;
      idsByContent.set(key, id);
      ids.set(node, id);
      if (!firsts.has(id) && !keptApart.has(node)) firsts.set(id, node);
    }
    for (let i = 0; i < parts.length; i++) parts[i] = merged(parts[i]);
  }

  const mergedRoots = roots.map(merged);
  const reached = new Set(mergedRoots);
  for (const part of reached) if (typeof part !== 'string') for (const child of part.parts) reached.add(child);
  return { roots: mergedRoots, nodes: nodes.filter((node) => reached.has(node)) };
}

/** Merging two equal members of a Set, or keys of a Map, would lose one of them. A Map's entries are not objects. */
function nodesKeptApart(nodes: readonly ValueNode[]): Set<Part> {
  const keptApart = new Set<Part>();
  for (const { description, parts } of nodes) {
    if (description.name !== 'set' && description.name !== 'map') continue;
    for (const part of parts) {
      if (typeof part === 'string') continue;
      keptApart.add(part);
      if (description.name === 'map') keptApart.add(part.parts[0]);
    }
  }
  return keptApart;
}
