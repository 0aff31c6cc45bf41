import { describeValue } from '@trl/extractors';
import { Lifetime } from '../lifetime/lifetime.js';
import type { Settings } from '../options.js';
import { deepFreeze } from '../store/freeze.js';
import type { Store } from '../store/store.js';
import { Notices } from './notices.js';
import type { Pairs } from './pairs.js';

/** @internal The steps of which every kind of write is made. Only those that admit a value can fail, so they go first. */
export class Steps {
  readonly store: Store;
  readonly options: Settings;
  readonly lifetime: Lifetime;
  readonly notices: Notices;

  constructor(store: Store, options: Settings) {
    this.store = store;
    this.options = options;
    this.lifetime = new Lifetime(store, options);
    this.notices = new Notices(store);
  }

  /** Makes `value` fit to be stored, and returns its weight. `previous` is the stored value that it was made from. */
  admit(key: unknown, value: unknown, previous?: unknown): number {
    const weight = this.options.weigh ? this.#weigh(key, value) : 0;
    if (this.options.freeze) deepFreeze(value, previous);
    return weight;
  }

  admitAll({ keys, values }: Pairs): number[] {
    return values.map((value, i) => this.admit(keys[i], value));
  }

  /** Stores a value, and leaves it to the caller to evict. Without a `deadline`, the entry keeps the one it has. */
  set(slot: number | undefined, key: unknown, value: unknown, weight: number, deadline?: number): void {
    this.notices.wrote(key);
    this.lifetime.set(slot, key, value, weight, deadline);
  }

  put(slot: number | undefined, key: unknown, value: unknown, weight: number, deadline: number): void {
    this.set(slot, key, value, weight, deadline);
    this.lifetime.evictExcess();
  }

  putAll({ keys, values }: Pairs, weights: readonly number[], deadlineAt: (i: number) => number): void {
    const { table } = this.store;
    this.store.inBulk(keys.length, () => {
      for (let i = 0; i < keys.length; i++)
        this.put(table.slotOf(keys[i]), keys[i], values[i], weights[i], deadlineAt(i));
    });
  }

  /** Treats the entry in `slot` as if it had been put again, but leaves it, the indexes and the watchers alone. */
  renew(slot: number, key: unknown, deadline: number): void {
    this.notices.wrote(key);
    this.lifetime.renew(slot, deadline);
  }

  removeAll(slots: readonly number[]): void {
    if (this.notices.areWanted) for (const slot of slots) this.notices.wrote(this.store.table.keys[slot]);
    this.lifetime.removeAll(slots);
  }

  #weigh(key: unknown, value: unknown): number {
    const weight = this.store.guard(() => this.options.weigh!(value, key));
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw new RangeError(
      `weigh must give a finite number, 0 or more, but gave ${describeValue(weight)} for the key ${describeValue(key)}.`,
    );
  }
}
