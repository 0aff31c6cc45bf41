import type { Condition, Entry, SortCriterion, ValueExtractor } from '@trl/extractors';
import {
  Candidates,
  NO_SLOTS,
  disjointUnion,
  sizeOf,
  union,
  type IndexRegistry,
  type SimpleMapIndex,
  type Slots,
} from '@trl/index';
import { nodeOf, priorityOf } from './filters/node-filter.js';
import { evaluate } from './nodes/evaluate.js';
import { toExpression } from './nodes/expression.js';
import { ALWAYS, listNode, partsOf, type Node } from './nodes/node.js';
import { withCompoundIndexes } from './planning/compound.js';
import { QueryContext } from './planning/context.js';
import { Deadline } from './planning/deadline.js';
import { estimate, isEquality, rank } from './planning/estimate.js';
import { explain } from './planning/explain.js';
import { implies } from './planning/implication.js';
import { narrow } from './planning/narrow.js';
import { planStep, type PlanStep, type Tracer } from './planning/plan.js';
import { scan } from './planning/scan.js';
import { fitOf, type Fit } from './planning/sections.js';
import { simplify } from './planning/simplify.js';

/** @internal What was done with the matches, which tells what an index could have spared. */
export interface Usage {
  /** What they were sorted by, and how many were wanted. */
  order: readonly SortCriterion[] | undefined;
  count: number;
  /** What an aggregate read from the rows for want of a column, and from how many. */
  reads: readonly (readonly [extractor: ValueExtractor, rows: number])[];
}

const NO_READS: Usage['reads'] = [];

/** One run of a filter over a cache's table: simplify, estimate, apply the indexes, check the rest. */
export class FilterRun {
  readonly context: QueryContext;
  /** Whether a part of the filter had to be checked entry by entry over the whole table. */
  scannedEverything = false;
  readonly usage: Usage = { order: undefined, count: Infinity, reads: NO_READS };
  readonly #node: Node;
  #withCompounds: Node | undefined;

  constructor(indexes: IndexRegistry, filter: Condition | undefined, tracer?: Tracer) {
    const timeout = filter && priorityOf(filter)?.timeoutMillis;
    this.#node = filter === undefined ? ALWAYS : simplify(nodeOf(filter));
    this.#withCompounds = indexes.hasCompound ? undefined : this.#node;
    const deadline = timeout === undefined ? undefined : new Deadline(timeout);
    this.context = new QueryContext(indexes.table, usableIndexes(indexes, this.#node), deadline, tracer);
  }

  /** The parts of the filter that must all hold. */
  get conditions(): readonly Node[] {
    const node = this.#node;
    return node.kind === 'all' ? partsOf(node) : node === ALWAYS ? [] : [node];
  }

  /** Whether `select` only borrows a posting, and so costs next to nothing however many entries match. */
  get isInstant(): boolean {
    const node = this.#node;
    if (node.kind !== 'value') return node.kind === 'constant';
    const index = isEquality(node) ? this.context.indexOn(node.extractor) : undefined;
    return index !== undefined && !index.data.sorted;
  }

  /** The filter as it will run. */
  toString(): string {
    return toExpression(this.#node);
  }

  /** Roughly how many entries match; negative when no index can tell. */
  estimate(): number {
    return estimate(this.#planned, this.context, new Candidates(this.context.table));
  }

  /** The steps that `select` would take. */
  explain(): PlanStep[] {
    return explain(this.#planned, this.context, new Candidates(this.context.table));
  }

  matches(entry: Entry): boolean {
    return evaluate(this.#node, entry);
  }

  /** Exactly the entries that match. */
  select(): Candidates {
    const keys = new Candidates(this.context.table);
    const rest = narrow(this.#planned, this.context, keys);
    const doubtful = this.#setAsideDoubtful(keys);
    if (rest) this.#scan(rest, keys);
    if (sizeOf(doubtful) > 0) {
      const checked = new Candidates(keys.table, doubtful);
      this.#scan(this.#node, checked);
      keys.slots = disjointUnion([keys.slots, checked.slots]);
    }
    return keys;
  }

  /** The entries that may match, by those parts of the filter whose indexes find at most `limit` entries. */
  shortlist(limit: number): Candidates {
    const keys = new Candidates(this.context.table);
    const quick = rank(listNode('all', [this.#planned]), this.context, keys)
      .filter(({ part, estimate: count }) => part.kind === 'custom' || count <= Math.min(limit, keys.size - 1))
      .map(({ part }) => part);
    narrow(listNode('all', quick, true), this.context, keys);
    this.scannedEverything = keys.isEverything && this.#node !== ALWAYS;
    if (this.scannedEverything) keys.table.rowsRead += keys.size;
    const doubtful = this.#setAsideDoubtful(keys);
    if (sizeOf(doubtful) > 0) keys.slots = disjointUnion([keys.slots, doubtful]);
    return keys;
  }

  /** The section of an ordered index that holds every match. With `isWhole`, a tuple counts as one part. */
  fitOn(index: SimpleMapIndex, isWhole: boolean): Fit | undefined {
    return fitOf(index, this.conditions, isWhole);
  }

  /** What the indexes are applied to. */
  get #planned(): Node {
    return (this.#withCompounds ??= withCompoundIndexes(this.#node, this.context.usable));
  }

  /**
   * Takes out of `keys` the entries that the partial indexes in use know nothing about. Those that fail an index's
   * condition fail the filter too. Those on which an index threw are returned, to be checked against the whole filter.
   */
  #setAsideDoubtful(keys: Candidates): Slots {
    if (!this.context.partialIndexes) return NO_SLOTS;
    const indexes = Array.from(this.context.partialIndexes, (index) => index.data);
    for (const { members } of indexes) if (members) keys.retainSlots(members);
    const doubtful = union(indexes.map((index) => index.excluded));
    keys.removeSlots(doubtful);
    return doubtful;
  }

  #scan(node: Node, keys: Candidates): void {
    const { deadline, tracer } = this.context;
    this.scannedEverything ||= keys.isEverything;
    keys.table.rowsRead += keys.size;
    if (!tracer) return scan(node, keys, deadline);
    tracer.record(
      planStep('scan', toExpression(node)),
      keys.size,
      () => scan(node, keys, deadline),
      () => keys.size,
    );
  }
}

/** Of several indexes on one extractor the first is used: an ordered one, and then a conditional one, being smaller. */
function usableIndexes({ all, full }: IndexRegistry, node: Node): readonly SimpleMapIndex[] {
  if (all.length === full.length) return full;
  const implied = all.filter(({ data: { definition } }) => {
    return definition.condition && implies(node, simplify(nodeOf(definition.condition)));
  });
  return [...implied, ...full].sort((a, b) => Number(b.ordered) - Number(a.ordered));
}
