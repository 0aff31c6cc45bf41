import { describeValue, type Entry, type Needing } from '@trl/extractors';
import type { FilterRun } from '@trl/filters';
import {
  Bitset,
  LONGEST_SPAN,
  ascending,
  findIndex,
  forEachSpan,
  type Candidates,
  type IndexRegistry,
  type Slots,
} from '@trl/index';
import { bySlot, type Batch, type Fold, type FoldMaker, type Rows } from './fold.js';

/** Folds entries into a result `R`, through a state `S`. */
export interface Aggregator<V = unknown, R = unknown, S = unknown, N = never> extends Needing<N> {
  /** The state before any entry. */
  init(): S;
  /** Takes in one entry. Returns the next state, or nothing if it changed `state` in place. */
  add(state: S, entry: Entry<unknown, V>): S | void;
  /** The result. */
  finish(state: S): R;
}

/** The state of a built-in aggregator that is given one entry at a time, always in slot 0. */
interface EntryFold {
  readonly entries: Entry[];
  readonly fold: Fold;
}

const ONE_GROUP: readonly number[] = Array.from({ length: LONGEST_SPAN }, () => 0);
const ONE_ENTRY: Batch = { slots: [0], groups: ONE_GROUP, size: 1, groupCount: 1 };

const foldMakers = new WeakMap<object, FoldMaker>();

/** @internal An aggregator that can fold slots, and so read columns and indexes, as well as entries. */
export function builtIn<V, R, N>(maker: FoldMaker): Aggregator<V, R, unknown, N> {
  const aggregator: Aggregator<V, R, EntryFold, N> = Object.freeze({
    init() {
      const entries: Entry[] = [];
      const none = (): undefined => undefined;
      const rows = {
        entries,
        size: 0,
        isOneGroup: false,
        bitset: none,
        tick: undefined,
        columnOf: none,
        indexOfAll: none,
      };
      return { entries, fold: maker(rows) };
    },
    add({ entries, fold }: EntryFold, entry: Entry) {
      entries[0] = entry;
      fold.add!(ONE_ENTRY);
    },
    finish: ({ fold }: EntryFold) => fold.finish(0) as R,
  });
  foldMakers.set(aggregator, maker);
  return aggregator;
}

/** @internal The folds of any aggregator, built in or a user's. */
export function foldMakerOf(aggregator: Aggregator<never, unknown, unknown, unknown>): FoldMaker {
  const maker = foldMakers.get(aggregator);
  if (maker) return maker;
  checkAggregator(aggregator);
  return ({ entries, tick }) => {
    const add = (held: { state: unknown }, slot: number): void => {
      tick?.();
      const next = aggregator.add(held.state, entries[slot] as Entry<unknown, never>);
      if (next !== undefined) held.state = next;
    };
    return bySlot(
      () => ({ state: aggregator.init() }),
      add,
      ({ state }) => aggregator.finish(state),
    );
  };
}

/** @internal Folds the entries of `keys`. */
export function aggregate(maker: FoldMaker, keys: Candidates, indexes: IndexRegistry, query: FilterRun): unknown {
  let inOrder: Slots | undefined;
  // In slot order whichever index found them, or a sum of doubles and the order of groups would depend on the index.
  const slotsInOrder = (): Slots => (inOrder ??= ascending(keys.slots, indexes.table.entries.length));
  const fold = maker(rowsOf(keys.size, slotsInOrder, indexes, query));
  const { add } = fold;
  if (!add) return fold.finish(0);
  forEachSpan(slotsInOrder(), (slots, from, to) => {
    query.context.deadline?.check();
    add({ slots: from === 0 ? slots : slots.slice(from, to), groups: ONE_GROUP, size: to - from, groupCount: 1 });
  });
  return fold.finish(0);
}

function rowsOf(size: number, slotsInOrder: () => Slots, indexes: IndexRegistry, { context, usage }: FilterRun): Rows {
  const { table } = indexes;
  return {
    entries: table.entries,
    size,
    isOneGroup: true,
    bitset() {
      const slots = slotsInOrder();
      return slots instanceof Bitset ? slots : undefined;
    },
    tick: context.deadline?.tick,
    columnOf(extractor) {
      const column = indexes.columnOf(extractor);
      if (!column && !usage.reads.some(([read]) => read === extractor))
        usage.reads = [...usage.reads, [extractor, size]];
      return column;
    },
    indexOfAll(extractor) {
      const index = size === table.size ? findIndex(indexes.full, extractor)?.data : undefined;
      return index?.excluded.size === 0 && index.irregular.slots.size === 0 ? index : undefined;
    },
  };
}

/** @internal Refuses what is not an aggregator. */
export function checkAggregator(aggregator: Aggregator<never, unknown, unknown, unknown>): void {
  if (!(['init', 'add', 'finish'] as const).every((name) => typeof aggregator?.[name] === 'function')) {
    throw new TypeError(`Expected an aggregator, with init, add and finish, but got ${describeValue(aggregator)}.`);
  }
}
