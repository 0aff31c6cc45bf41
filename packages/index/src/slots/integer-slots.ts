const SMALLEST = 8;
const FULLEST = 0.7;
const EMPTIEST = 0.15;

/** Differs between processes, so that nobody can choose keys that all collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * The slots of the keys that are 32-bit integers, as most ids are. It takes a quarter of a Map's room, and finds a key
 * with one read from memory where a Map needs two or more.
 */
export class IntegerSlots {
  /** Pairs of a key and its slot plus one, or 0 if vacant. A key lies at its home, or in the next pair that was vacant. */
  #cells = new Int32Array(2 * SMALLEST);
  #size = 0;

  get(key: number): number | undefined {
    const held = this.#cells[this.#placeOf(key) + 1];
    return held === 0 ? undefined : held - 1;
  }

  /** Takes a key that is not here. */
  add(key: number, slot: number): void {
    if (++this.#size > (this.#cells.length / 2) * FULLEST) this.#resize(this.#cells.length * 2);
    this.#write(this.#placeOf(key), key, slot + 1);
  }

  /** Takes a key that is here. */
  delete(key: number): void {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let gap = this.#placeOf(key);
    // A search stops at a vacant pair, so each later key that would be cut off from its home moves into the gap.
    for (let place = (gap + 2) & mask; cells[place + 1] !== 0; place = (place + 2) & mask) {
      if (((place - homeOf(cells[place], mask)) & mask) < ((place - gap) & mask)) continue;
      this.#write(gap, cells[place], cells[place + 1]);
      gap = place;
    }
    this.#write(gap, 0, 0);
    if (--this.#size < (cells.length / 2) * EMPTIEST && cells.length > 2 * SMALLEST) this.#resize(cells.length / 2);
  }

  /** Where `key` is or would go. */
  #placeOf(key: number): number {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let place = homeOf(key, mask);
    while (cells[place] !== key && cells[place + 1] !== 0) place = (place + 2) & mask;
    return place;
  }

  #write(place: number, key: number, held: number): void {
    this.#cells[place] = key;
    this.#cells[place + 1] = held;
  }

  #resize(length: number): void {
    const old = this.#cells;
    this.#cells = new Int32Array(length);
    for (let place = 0; place < old.length; place += 2) {
      if (old[place + 1] !== 0) this.#write(this.#placeOf(old[place]), old[place], old[place + 1]);
    }
  }
}

function homeOf(key: number, mask: number): number {
  let hash = Math.imul(key ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return ((hash ^ (hash >>> 16)) << 1) & mask;
}
