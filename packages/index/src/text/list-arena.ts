/** Before each list stand its length and its capacity. */
export const HEADER = 2;

/**
 * Many short ascending lists of 16-bit numbers in one typed array, each known by its place there. That takes a quarter
 * of the room of an array for each, and leaves the garbage collector nothing to visit.
 */
export class ListArena {
  cells: Uint16Array;
  /** Where the unused cells begin. A list that outgrows its place moves there, and leaves a gap. */
  #end = 0;

  constructor(size: number) {
    this.cells = new Uint16Array(size);
  }

  /** How many cells a list takes when another arena adopts it. One that has shrunk gives up its room. */
  cellsAt(place: number): number {
    return HEADER + Math.min(this.cells[place + 1], grown(this.cells[place]));
  }

  lengthAt(place: number): number {
    return this.cells[place];
  }

  /** Whether `add` is sure to find room, for the list at `place` or else for a new one. */
  hasRoomFor(place: number | undefined): boolean {
    const length = place === undefined ? 0 : this.cells[place];
    const isFull = place === undefined || length === this.cells[place + 1];
    return !isFull || this.#end + HEADER + grown(length) <= this.cells.length;
  }

  /** Adds `item` to a list, unless it is there, or to a new list. Returns the list's place, which may have changed. */
  add(list: number | undefined, item: number): number {
    const { cells } = this;
    let place = list ?? this.#allocate(grown(0));
    const length = cells[place];
    const rank = this.#rankOf(place, item);
    if (rank < length && cells[place + HEADER + rank] === item) return place;
    if (length === cells[place + 1]) place = this.#copy(this, place, grown(length));
    const start = place + HEADER;
    if (rank < length) cells.copyWithin(start + rank + 1, start + rank, start + length);
    cells[start + rank] = item;
    cells[place]++;
    return place;
  }

  /** Takes `item` out of a list, and says whether it was there. */
  remove(place: number, item: number): boolean {
    const { cells } = this;
    const end = place + HEADER + cells[place];
    const cell = place + HEADER + this.#rankOf(place, item);
    if (cell === end || cells[cell] !== item) return false;
    cells.copyWithin(cell, cell + 1, end);
    cells[place]--;
    return true;
  }

  /** Copies a list of another arena, and returns its place here. */
  adopt(source: ListArena, place: number): number {
    return this.#copy(source, place, source.cellsAt(place) - HEADER);
  }

  #copy(source: ListArena, from: number, capacity: number): number {
    const [ours, theirs] = [this.cells, source.cells];
    const to = this.#allocate(capacity);
    const length = (ours[to] = theirs[from]);
    for (let i = HEADER; i < HEADER + length; i++) ours[to + i] = theirs[from + i];
    return to;
  }

  #allocate(capacity: number): number {
    const place = this.#end;
    this.cells[place + 1] = capacity;
    this.#end += HEADER + capacity;
    return place;
  }

  /** How many of the list's items are less than `item`. */
  #rankOf(place: number, item: number): number {
    const { cells } = this;
    const start = place + HEADER;
    let low = 0;
    let high = cells[place];
    // New entries mostly take the highest slot.
    if (high === 0 || cells[start + high - 1] < item) return high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cells[start + middle] < item) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function grown(length: number): number {
  return length + (length >> 1) + 2;
}
