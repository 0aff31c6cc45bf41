import { describeValue, type Entry, type Needing, type ValueExtractor } from '@trl/extractors';
import type { Deadline } from '@trl/filters';
import { forEachSpan, type Candidates, type IndexRegistry } from '@trl/index';
import { slotReader } from '../sorting/slot-reader.js';

/** Folds entries into a result `R`, through a state `S`. */
export interface Aggregator<V = unknown, R = unknown, S = unknown, N = never> extends Needing<N> {
  /** The state before any entry. */
  init(): S;
  /** Takes in one entry. Returns the next state, or nothing if it changed `state` in place. */
  add(state: S, entry: Entry<unknown, V>): S | void;
  /** The result. */
  finish(state: S): R;
}

/** How an aggregator gets at the things that it folds, which are entries or their slots. */
interface Access<Item> {
  entryOf(item: Item): Entry;
  readerOf(extractor: ValueExtractor): (item: Item) => unknown;
}

/** @internal One run of an aggregator. */
export interface Fold<Item> {
  add(item: Item): void;
  finish(): unknown;
}

/** @internal Prepares an aggregator for one kind of item. Each call of the result starts a run. */
export type FoldMaker = <Item>(access: Access<Item>) => () => Fold<Item>;

const ENTRY_ACCESS: Access<Entry> = {
  entryOf: (entry) => entry,
  readerOf: (extractor) => (entry) => extractor.extractFromEntry(entry),
};

const foldMakers = new WeakMap<object, FoldMaker>();

/** @internal An aggregator that can fold slots, and so read forward indexes, as well as entries. */
export function builtIn<V, R, N>(maker: FoldMaker): Aggregator<V, R, unknown, N> {
  const aggregator: Aggregator<V, R, Fold<Entry>, N> = Object.freeze({
    init: () => maker(ENTRY_ACCESS)(),
    add: (fold: Fold<Entry>, entry: Entry) => fold.add(entry),
    finish: (fold: Fold<Entry>) => fold.finish() as R,
  });
  foldMakers.set(aggregator, maker);
  return aggregator;
}

/** @internal The folds of any aggregator, built in or a user's. */
export function foldMakerOf(aggregator: Aggregator<never, unknown, unknown, unknown>): FoldMaker {
  if (!(['init', 'add', 'finish'] as const).every((name) => typeof aggregator?.[name] === 'function')) {
    throw new TypeError(`Expected an aggregator, with init, add and finish, but got ${describeValue(aggregator)}.`);
  }
  const custom: FoldMaker = (access) => () => {
    let state = aggregator.init();
    return {
      add(item) {
        const next = aggregator.add(state, access.entryOf(item) as Entry<unknown, never>);
        if (next !== undefined) state = next;
      },
      finish: () => aggregator.finish(state),
    };
  };
  return foldMakers.get(aggregator) ?? custom;
}

/** @internal Folds the entries of `keys`. */
export function aggregate(
  maker: FoldMaker,
  keys: Candidates,
  indexes: IndexRegistry,
  deadline: Deadline | undefined,
): unknown {
  const fold = maker<number>({
    entryOf: (slot) => indexes.table.entries[slot]!,
    readerOf: (extractor) => slotReader(indexes.table.entries, extractor, indexes.columnOf(extractor)),
  })();
  const timed = deadline ? { add: (slot: number) => (deadline.tick(), fold.add(slot)) } : fold;
  // In slot order whichever index found them, or a sum of doubles would depend on the index.
  forEachSpan(keys.asBitset(), (slots, from, to) => {
    for (let i = from; i < to; i++) timed.add(slots[i]);
  });
  return fold.finish();
}
