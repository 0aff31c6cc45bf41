/** For each slot, those who hold its entry. A lone holder is kept inline, to spare a write one wait on memory. */
export class Holders<T extends object> {
  #bySlot: (T | T[] | undefined)[] = [];

  of(slot: number): readonly T[] | undefined {
    const held = slot < this.#bySlot.length ? this.#bySlot[slot] : undefined;
    return held === undefined || Array.isArray(held) ? held : [held];
  }

  add(slot: number, holder: T): void {
    while (this.#bySlot.length <= slot) this.#bySlot.push(undefined);
    const held = this.#bySlot[slot];
    if (Array.isArray(held)) held.push(holder);
    else this.#bySlot[slot] = held ? [held, holder] : holder;
  }

  delete(slot: number, holder: T): void {
    const held = this.#bySlot[slot];
    const place = Array.isArray(held) ? held.indexOf(holder) : -1;
    if (place >= 0) (held as T[]).splice(place, 1);
    else if (held === holder) this.#bySlot[slot] = undefined;
  }

  renumber(oldSlots: readonly number[]): void {
    const bySlot = this.#bySlot;
    this.#bySlot = bySlot.length === 0 ? [] : oldSlots.map((old) => bySlot[old]);
  }
}
