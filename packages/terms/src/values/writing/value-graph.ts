import { LimitError, SerializationError } from '../../errors.js';
import { limitOf } from '../../limits.js';
import { spellString } from '../../syntax/spelling.js';
import { describe } from './describe.js';
import { GraphNode, located } from '../graph-node.js';
import type { Notation } from './notation.js';

/** A node, or the finished text of an atom. */
export type Part = ValueNode | string;

/** One object of a value being written. */
export class ValueNode extends GraphNode {
  readonly parts: Part[] = [];
  /** Whether something inside it refers back to it. */
  isCycleStart = false;
  uses = 0;
  /** What stands for it in the text: its own text, or its rule's name. */
  text = '';
  /** The nesting and the expanded size of what stands for it. */
  depth = 0;
  size = 0;

  get childrenDone(): number {
    return this.parts.length;
  }
}

export interface ValueGraph {
  readonly roots: Part[];
  /** Children come before their parents, except around a cycle. */
  readonly nodes: ValueNode[];
}

/** A getter or a `deconstruct` can make new objects for ever, so the walk stops at a path longer than any real one. */
const PATH_LENGTH_PER_DEPTH = 2000;

/** Visits each object under the labelled values once, without recursion. */
export function buildGraph(values: readonly unknown[], labels: readonly string[], notation: Notation): ValueGraph {
  const { options } = notation;
  const maxDepth = limitOf(options.limits, 'maxDepth');
  const maxLevel = Math.max(maxDepth, limitOf(undefined, 'maxDepth')) * PATH_LENGTH_PER_DEPTH;
  const nodeOf = new Map<unknown, ValueNode>();
  const graph: ValueGraph = { roots: [], nodes: [] };
  let current: ValueNode | undefined;

  const append = (part: Part): void => {
    if (typeof part !== 'string') current?.refersTo(part);
    (current?.parts ?? graph.roots).push(part);
  };
  const enter = (value: unknown): void => {
    const known = notation.atom(value) ?? nodeOf.get(value);
    if (known === undefined) {
      const description = describe(value as object, options);
      // Names are spelled later, but only here is the path known for one that cannot be.
      if (options.rawStrings) description.members?.forEach((member) => spellString(member, true));
      if (description.members) notation.reserve(description.name!);
      current = new ValueNode(description, current);
      if (current.level > maxLevel) throw new LimitError('A value is nested too deeply', 'maxDepth', maxDepth);
      nodeOf.set(value, current);
      return;
    }
    if (typeof known !== 'string' && known.isOpen) {
      if (options.share === false) throw new SerializationError('A cycle cannot be written with share: false');
      known.isCycleStart = true;
    }
    append(known);
  };
  const leave = (node: ValueNode): void => {
    current = node.parent;
    node.close();
    graph.nodes.push(node);
    append(node);
  };

  try {
    for (const value of values) {
      enter(value);
      while (current) {
        const { values: children } = current.description;
        if (current.childrenDone < children.length) enter(children[current.childrenDone]);
        else leave(current);
      }
    }
  } catch (error) {
    throw located(error, labels[graph.roots.length], current);
  }
  return graph;
}
