import { BTreeEx } from 'sorted-btree/extended/index.js';
import { END, SlotChain } from './slot-chain.js';

/** When each slot expires, and which are due. */
export class Deadlines {
  /** No slot is due before this. */
  earliest = Infinity;
  /** By slot. `Infinity`, or past the end, for an entry that does not expire. */
  #times: number[] = [];
  /** The slots whose deadlines came in order, as all do under one `ttl`. */
  #chain = new SlotChain();
  /** The others. */
  readonly #tree = new BTreeEx<number, undefined>(undefined, (a, b) => this.#compare(a, b));

  get isEmpty(): boolean {
    return this.#chain.first === END && this.#tree.size === 0;
  }

  of(slot: number): number {
    return slot < this.#times.length ? this.#times[slot] : Infinity;
  }

  set(slot: number, deadline: number): void {
    const times = this.#times;
    const chain = this.#chain;
    if (chain.has(slot)) chain.delete(slot);
    else if (this.of(slot) !== Infinity) this.#tree.delete(slot);
    while (times.length < slot) times.push(Infinity);
    times[slot] = deadline;
    if (deadline === Infinity) return;
    if (deadline < this.earliest) this.earliest = deadline;
    if (this.#endsAfter(deadline)) this.#addOutOfOrder(slot, deadline);
    else chain.add(slot);
  }

  /** The slots that are due at `now`, by deadline and then by slot. The caller is to clear their deadlines. */
  due(now: number): number[] {
    const times = this.#times;
    const due: number[] = [];
    let next = this.#chain.first;
    for (; next !== END && times[next] <= now; next = this.#chain.after(next)) due.push(next);
    this.earliest = next === END ? Infinity : times[next];
    for (const slot of this.#tree.size > 0 ? this.#tree.keys() : []) {
      if (times[slot] > now) {
        this.earliest = Math.min(this.earliest, times[slot]);
        break;
      }
      due.push(slot);
    }
    const isSorted = due.every((slot, i) => i === 0 || this.#compare(due[i - 1], slot) < 0);
    return isSorted ? due : due.sort((a, b) => this.#compare(a, b));
  }

  renumber(oldSlots: readonly number[]): void {
    this.#times = oldSlots.map((old) => this.of(old));
    this.#chain = this.#chain.renumbered(oldSlots);
    this.#tree.clear();
    this.#times.forEach((time, slot) => time !== Infinity && !this.#chain.has(slot) && this.#tree.set(slot, undefined));
  }

  /** The chain's last slot goes to the tree, or else one long `ttl` at its end would send all the usual ones there. */
  #addOutOfOrder(slot: number, deadline: number): void {
    const chain = this.#chain;
    this.#tree.set(chain.last, undefined);
    chain.delete(chain.last);
    if (this.#endsAfter(deadline)) this.#tree.set(slot, undefined);
    else chain.add(slot);
  }

  #endsAfter(deadline: number): boolean {
    const { last } = this.#chain;
    return last !== END && this.#times[last] > deadline;
  }

  #compare(a: number, b: number): number {
    return this.#times[a] - this.#times[b] || a - b;
  }
}
