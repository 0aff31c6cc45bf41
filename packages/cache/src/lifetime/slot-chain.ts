/** Stands for the slot before the first, and for that after the last. */
export const END = -1;

/** Slots in an order, each of which can be taken out or moved at once. */
export class SlotChain {
  /**
   * A ring. Slot `s` has the pair of cells from `2 * (s + 2)`, which say where the pairs of the previous and of the
   * next slot are. `END` has a pair too, and a slot that is not in the chain has no previous one.
   */
  #cells = Int32Array.of(0, 0, cellOf(END), cellOf(END));

  get first(): number {
    return this.after(END);
  }

  get last(): number {
    return this.before(END);
  }

  has(slot: number): boolean {
    return cellOf(slot) < this.#cells.length && this.#cells[cellOf(slot)] !== 0;
  }

  before(slot: number): number {
    return slotAt(this.#cells[cellOf(slot)]);
  }

  after(slot: number): number {
    return slotAt(this.#cells[cellOf(slot) + 1]);
  }

  /** Puts a slot that is not in the chain after `previous`. */
  add(slot: number, previous = this.last): void {
    const cell = cellOf(slot);
    if (cell >= this.#cells.length) this.#grow(cell);
    const cells = this.#cells;
    const before = cellOf(previous);
    const after = cells[before + 1];
    cells[cell] = before;
    cells[cell + 1] = after;
    cells[before + 1] = cells[after] = cell;
  }

  /** Takes a slot that is in the chain. */
  delete(slot: number): void {
    const cells = this.#cells;
    const cell = cellOf(slot);
    cells[cells[cell] + 1] = cells[cell + 1];
    cells[cells[cell + 1]] = cells[cell];
    cells[cell] = 0;
  }

  toArray(): number[] {
    const slots: number[] = [];
    for (let slot = this.first; slot !== END; slot = this.after(slot)) slots.push(slot);
    return slots;
  }

  /** The same chain, once what was in `oldSlots[slot]` is in `slot`. */
  renumbered(oldSlots: readonly number[]): SlotChain {
    const newSlots = new Int32Array((oldSlots.at(-1) ?? END) + 1);
    oldSlots.forEach((old, slot) => (newSlots[old] = slot));
    const chain = new SlotChain();
    for (const old of this.toArray()) chain.add(newSlots[old]);
    return chain;
  }

  #grow(cell: number): void {
    const cells = new Int32Array(cell + 2 * (cell >> 2) + 16);
    cells.set(this.#cells);
    this.#cells = cells;
  }
}

function cellOf(slot: number): number {
  return (slot + 2) << 1;
}

function slotAt(cell: number): number {
  return (cell >> 1) - 2;
}
