import { SerializationError } from '../errors.js';
import type { Description } from './writing/describe.js';

/** How many steps of a very long path are shown at each end. */
const PATH_ENDS = 20;

/**
 * A list or compound met in a depth-first walk of a value, while writing or reading. The open nodes are the walk's
 * stack. A node knows the way to itself, and whether it lies on a cycle.
 */
export abstract class GraphNode {
  readonly description: Description;
  readonly parent: this | undefined;
  readonly level: number;
  readonly #position: number;
  #isOpen = true;
  /** The outermost open node that can be reached from here. If that has closed since, its own `#reach` leads on. */
  #reach: GraphNode | undefined;

  constructor(description: Description, parent: GraphNode | undefined) {
    this.description = description;
    this.parent = parent as this | undefined;
    this.level = parent ? parent.level + 1 : 0;
    this.#position = parent?.childrenDone ?? 0;
  }

  /** How many children are finished, which is the position of the one being walked. */
  abstract get childrenDone(): number;

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Records that `child`, open or closed, is a child of this open node. */
  refersTo(child: GraphNode): void {
    let open: GraphNode | undefined = child;
    while (open && !open.#isOpen) open = open.#reach;
    for (let passed: GraphNode | undefined = child; passed && passed !== open;) {
      const next: GraphNode | undefined = passed.#reach;
      passed.#reach = open;
      passed = next;
    }
    if (open && (!this.#reach || open.level < this.#reach.level)) this.#reach = open;
  }

  close(): void {
    if (this.#reach && this.description.isConstructed) {
      throw new SerializationError(`A cycle passes through the constructor arguments of '${this.description.name}'`);
    }
    if (this.#reach === this) this.#reach = undefined;
    this.#isOpen = false;
  }

  /** The way from the root to the child being walked, such as `.items[2]`. */
  pathToChild(): string {
    const steps = [this.#stepTo(this.childrenDone)];
    let position = this.#position;
    for (let node = this.parent; node; position = node.#position, node = node.parent)
      steps.push(node.#stepTo(position));
    steps.reverse();
    if (steps.length > 2 * PATH_ENDS) steps.splice(PATH_ENDS, steps.length - 2 * PATH_ENDS, '…');
    return steps.join('');
  }

  #stepTo(position: number): string {
    const member = this.description.members?.[position];
    if (member === undefined) return `[${position}]`;
    return /^[A-Za-z_$][\w$]*$/.test(member) ? `.${member}` : `[${JSON.stringify(member)}]`;
  }
}

/** Gives a `SerializationError` that has no path the one to the child that `node` is at. Other errors pass through. */
export function located(error: unknown, label: string, node: GraphNode | undefined): unknown {
  if (!(error instanceof SerializationError) || error.path) return error;
  const path = label + (node?.pathToChild() ?? '');
  return new SerializationError(error.message, path, 'cause' in error ? { cause: error.cause } : undefined);
}
