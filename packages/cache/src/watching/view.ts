import {
  ValueMap,
  describeCondition,
  printable,
  toOrder,
  valuesEqual,
  type Condition,
  type Entry,
} from '@trl/extractors';
import { DISPOSE, type Disposes } from '../disposal.js';
import type { Reader } from '../reading/reader.js';
import { RowOrder } from '../sorting/row-order.js';
import type { Change } from '../store/change.js';
import { Listeners, type CacheListener, type ListenerOptions } from './listeners.js';
import type { NetChanges } from './net-changes.js';
import { ViewRows } from './view-rows.js';
import type { Watcher, Watchers } from './watchers.js';

const FEW_MOVES = 4;

/** A continuous query: a result that is kept up to date write by write. */
export interface View<K = unknown, V = unknown> extends Disposes {
  /** How many entries the view holds. */
  readonly size: number;
  /** The entries, in the view's order or else in key order, in a fresh array. */
  entrySet(): Entry<K, V>[];
  /** The keys of `entrySet()`. */
  keySet(): K[];
  /** The values of `entrySet()`. */
  values(): V[];
  /** Tells `listener` of the entries that enter, change in or leave the view. Returns a function that unsubscribes. */
  addListener(listener: CacheListener<K, V>, options?: ListenerOptions<K, V>): () => void;
  /** Stops following the cache and telling listeners. The view keeps the entries that it has. */
  close(): void;
}

/** What a write or a transaction did to one key of the view. */
interface Move {
  readonly key: unknown;
  readonly before: Entry | undefined;
  after: Entry | undefined;
}

/** @internal Follows every change at once, so that it is right inside a transaction too, and tells its listeners later. */
export class LiveView implements Watcher {
  readonly rank: number;
  readonly #watchers: Watchers;
  readonly #filter: Condition | undefined;
  readonly #order: RowOrder;
  readonly #rows: ViewRows;
  readonly #listeners: Listeners;
  /** Those that the listeners have not been told of, in order and by key. */
  #moves: Move[] = [];
  #movesByKey: ValueMap<Move> | undefined = undefined;
  #isOpen = false;

  constructor(watchers: Watchers, reader: Reader, filter: Condition | undefined, order: unknown) {
    this.#watchers = watchers;
    this.#filter = filter;
    this.#order = new RowOrder(toOrder(order));
    this.#listeners = new Listeners(reader.store);
    this.#rows = new ViewRows(reader.store, filter, this.#order, {
      moved: (entry, isEntering) => this.#noteMove(entry, isEntering),
      holds: (key, isHeld) => watchers.setHolding(this, key, isHeld),
    });
    reader.run(filter, (query) => this.#rows.load(query));
    this.rank = watchers.nextRank();
    watchers.add(this, filter);
    for (const key of this.#rows.keys()) watchers.setHolding(this, key, true);
    this.#isOpen = true;
  }

  get size(): number {
    this.#watchers.store.settle();
    return this.#rows.size;
  }

  entrySet(): Entry[] {
    this.#watchers.store.settle();
    return this.#rows.entries();
  }

  keySet(): unknown[] {
    return this.entrySet().map((entry) => entry.key);
  }

  values(): unknown[] {
    return this.entrySet().map((entry) => entry.value);
  }

  addListener(listener: CacheListener, options?: ListenerOptions): () => void {
    return this.#listeners.add(listener, options);
  }

  close(): void {
    for (const key of this.#rows.keys()) this.#watchers.setHolding(this, key, false);
    this.#watchers.delete(this);
    this.#listeners.close();
    this.#isOpen = false;
  }

  [DISPOSE](): void {
    this.close();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const filter = this.#filter ? `filter: ${describeCondition(this.#filter)}, ` : '';
    return printable(
      `View { size: ${this.size}, ${filter}order: ${this.#order.description}${this.#isOpen ? '' : ', closed'} }`,
    );
  }

  changed(change: Change): void {
    try {
      this.#rows.follow(change);
    } catch (cause) {
      this.#watchers.store.events.report(
        new Error('A view was closed, because its comparator keeps failing.', { cause }),
      );
      return this.close();
    }
    if (this.#moves.length === 0) return;
    if (this.#watchers.isNetting) this.#watchers.waits(this);
    else this.#tell(this.#takeMoves().map(({ before, after }) => ({ before, after, cause: change.cause })));
  }

  ended(net: NetChanges | undefined): void {
    const moves = this.#takeMoves();
    if (!net) return;
    const changes = moves.flatMap(({ key, before, after }) => {
      const own = net.of(key);
      const isBackAsItWas = !own && Object.is(before?.value, after?.value);
      return isBackAsItWas ? [] : { before, after, cause: own?.cause ?? 'write' };
    });
    this.#tell(changes);
  }

  /** Those that leave go first, so that a listener's copy of a top N never holds more than N. */
  #tell(changes: readonly Change[]): void {
    for (const change of changes) if (!change.after) this.#listeners.changed(change);
    for (const change of changes) if (change.after) this.#listeners.changed(change);
  }

  #takeMoves(): Move[] {
    const moves = this.#moves;
    this.#moves = [];
    this.#movesByKey = undefined;
    return moves;
  }

  #noteMove(entry: Entry, isEntering: boolean): void {
    // In a transaction, a listener may yet be added before the commit.
    if (!this.#isOpen || (this.#listeners.isEmpty && !this.#watchers.isNetting)) return;
    let move = this.#moveOf(entry.key);
    if (!move) {
      this.#moves.push((move = { key: entry.key, before: isEntering ? undefined : entry, after: undefined }));
      this.#movesByKey?.set(entry.key, move);
    }
    move.after = isEntering ? entry : undefined;
  }

  /** A lone write moves one or two keys, which is not worth a map. */
  #moveOf(key: unknown): Move | undefined {
    if (this.#moves.length <= FEW_MOVES) return this.#moves.find((move) => valuesEqual(move.key, key));
    if (!this.#movesByKey) {
      this.#movesByKey = new ValueMap();
      for (const move of this.#moves) this.#movesByKey.set(move.key, move);
    }
    return this.#movesByKey.get(key);
  }
}
