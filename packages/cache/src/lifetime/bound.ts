import type { Settings } from '../options.js';
import type { Store } from '../store/store.js';
import { END, SlotChain } from './slot-chain.js';

/** @internal Keeps the slots in the order of their last use, with their weights, and tells which must go. */
export class Bound {
  /** Of all the entries. */
  weight = 0;
  readonly #store: Store;
  readonly #maxEntries: number;
  readonly #maxWeight: number;
  #byUse = new SlotChain();
  /** By slot, if the cache weighs its entries. */
  #weights: number[] | undefined;

  constructor(store: Store, { maxEntries, maxWeight, weigh }: Settings) {
    this.#store = store;
    this.#maxEntries = maxEntries;
    this.#maxWeight = maxWeight;
    this.#weights = weigh && [];
    store.keepBySlot(this);
  }

  get isWeighed(): boolean {
    return this.#weights !== undefined;
  }

  /** The least recently used slot, if the cache is past its bound. */
  get excess(): number | undefined {
    return this.#store.table.size > this.#maxEntries || this.weight > this.#maxWeight ? this.#byUse.first : undefined;
  }

  /** The slots, from the least recently used. */
  oldestFirst(): number[] {
    return this.#byUse.toArray();
  }

  /** Makes `slot` the most recently used. A write also gives its new weight. */
  use(slot: number, weight?: number): void {
    if (this.#store.journal) this.#noteUndo(slot);
    if (this.#byUse.has(slot)) this.#byUse.delete(slot);
    this.#byUse.add(slot);
    if (this.#weights && weight !== undefined) this.#reweigh(this.#weights, slot, weight);
  }

  forget(slot: number): void {
    if (this.#store.journal) this.#noteUndo(slot);
    this.#byUse.delete(slot);
    if (this.#weights) this.#reweigh(this.#weights, slot, 0);
  }

  renumber(oldSlots: readonly number[]): void {
    const weights = this.#weights;
    this.#byUse = this.#byUse.renumbered(oldSlots);
    this.#weights = weights && oldSlots.map((old) => weights[old]);
  }

  #reweigh(weights: number[], slot: number, weight: number): void {
    this.weight += weight - (weights[slot] ?? 0);
    weights[slot] = weight;
    // Fractions leave rounding errors in the total, which must not evict the last entry or outlive it.
    const { first, last } = this.#byUse;
    if (first === last) this.weight = first === END ? 0 : weights[first];
  }

  #noteUndo(slot: number): void {
    const previous = this.#byUse.has(slot) ? this.#byUse.before(slot) : undefined;
    const total = this.weight;
    const weight = this.#weights?.[slot] ?? 0;
    this.#store.journal!.note(() => {
      if (this.#byUse.has(slot)) this.#byUse.delete(slot);
      if (previous !== undefined) this.#byUse.add(slot, previous);
      if (this.#weights) this.#weights[slot] = weight;
      this.weight = total;
    });
  }
}
