import { Bitset } from '../slots/bitset.js';
import { HEADER, ListArena } from './list-arena.js';

/** A block covers so many consecutive slots, so that an offset in it takes 16 bits. */
export const BLOCK_SIZE = 1 << 16;

/** A longer list would take more room than a bitset. This also bounds what a write has to move. */
const LONGEST_LIST = BLOCK_SIZE / 16;
/** A bitset turns back into a list much later than it formed, so that a posting cannot flip on every write. */
const SMALLEST_BITSET = LONGEST_LIST / 4;
/** Room for one list to grow, however long it is. */
const SPARE_CELLS = 2 * LONGEST_LIST;
const GROWTH = 1 / 2;
const BYTES_FOR_A_GRAM = 40;

/** The offsets that have one gram: the place of their list in the arena, or a bitset. Never empty. */
export type GramPosting = number | Bitset;

/** An offset is marked while its cell holds `mark`, so that taking the next number clears them all. */
const marks = new Uint8Array(BLOCK_SIZE);
let mark = 0;

/** The postings of the grams in one block of slots. */
export class GramBlock {
  readonly #postings = new Map<number, GramPosting>();
  #arena = new ListArena(0);
  /** How many offsets all the lists hold. */
  #listed = 0;

  get isEmpty(): boolean {
    return this.#postings.size === 0;
  }

  /** Estimated bytes. */
  get units(): number {
    let bytes = this.#arena.cells.byteLength + this.#postings.size * BYTES_FOR_A_GRAM;
    for (const posting of this.#postings.values()) if (typeof posting !== 'number') bytes += posting.words.byteLength;
    return bytes;
  }

  sizeOf(posting: GramPosting): number {
    return typeof posting === 'number' ? this.#arena.lengthAt(posting) : posting.size;
  }

  /** The postings of `grams`, the smallest first; undefined if one of them has none. They hold until the next write. */
  postingsOf(grams: readonly number[]): GramPosting[] | undefined {
    const found: GramPosting[] = [];
    for (const gram of grams) {
      const posting = this.#postings.get(gram);
      if (posting === undefined) return undefined;
      const size = this.sizeOf(posting);
      let rank = found.length;
      for (; rank > 0 && this.sizeOf(found[rank - 1]) > size; rank--) found[rank] = found[rank - 1];
      found[rank] = posting;
    }
    return found;
  }

  add(gram: number, offset: number): void {
    const posting = this.#postings.get(gram);
    if (typeof posting === 'object') return posting.add(offset);
    if (!this.#arena.hasRoomFor(posting)) {
      this.pack(GROWTH);
      return this.add(gram, offset);
    }
    const before = posting === undefined ? 0 : this.sizeOf(posting);
    const place = this.#arena.add(posting, offset);
    this.#listed += this.sizeOf(place) - before;
    if (this.sizeOf(place) > LONGEST_LIST) this.#makeBitset(gram, place);
    else if (place !== posting) this.#postings.set(gram, place);
  }

  remove(gram: number, offset: number): void {
    const posting = this.#postings.get(gram);
    if (typeof posting === 'object') {
      posting.delete(offset);
      if (posting.size < SMALLEST_BITSET) this.#makeList(gram, posting);
    } else if (posting !== undefined && this.#arena.remove(posting, offset)) {
      this.#listed--;
      if (this.sizeOf(posting) === 0) this.#postings.delete(gram);
      const used = this.#listed + HEADER * this.#postings.size;
      if (this.#arena.cells.length > 4 * (used + SPARE_CELLS)) this.pack(0);
    }
  }

  /** Moves the lists to a new arena with no gaps, which has `growth` times as many cells again to spare. */
  pack(growth: number): void {
    const before = this.#arena;
    let cells = 0;
    for (const posting of this.#postings.values()) if (typeof posting === 'number') cells += before.cellsAt(posting);
    const after = new ListArena(Math.ceil(cells * (1 + growth)) + SPARE_CELLS);
    this.#postings.forEach((posting, gram) => {
      if (typeof posting === 'number') this.#postings.set(gram, after.adopt(before, posting));
    });
    this.#arena = after;
  }

  /** Writes `base` plus each offset of `posting` to `slots`, from `from` on. Returns where they end. */
  write(posting: GramPosting, base: number, slots: number[], from: number): number {
    let end = from;
    if (typeof posting === 'number') {
      const { cells } = this.#arena;
      for (let i = posting + HEADER, last = i + cells[posting]; i < last; i++) slots[end++] = base + cells[i];
    } else {
      for (const offset of posting.toArray()) slots[end++] = base + offset;
    }
    return end;
  }

  /** Keeps those of `slots[from…to)` that `posting` has, moving them up to `from`. Returns where they end. */
  sift(posting: GramPosting, base: number, slots: number[], from: number, to: number): number {
    let end = from;
    if (typeof posting !== 'number') {
      for (let i = from; i < to; i++) if (posting.has(slots[i] - base)) slots[end++] = slots[i];
      return end;
    }
    if (mark === 0xff) marks.fill((mark = 0));
    const current = ++mark;
    for (let i = from; i < to; i++) marks[slots[i] - base] = current;
    const { cells } = this.#arena;
    // Storing every slot and counting only those that are marked leaves no branch to mispredict.
    for (let i = posting + HEADER, last = i + cells[posting]; i < last; i++) {
      slots[end] = base + cells[i];
      end += +(marks[cells[i]] === current);
    }
    return end;
  }

  #makeBitset(gram: number, place: number): void {
    const offsets: number[] = [];
    this.#listed -= this.write(place, 0, offsets, 0);
    const bits = Bitset.withCapacity(BLOCK_SIZE);
    for (const offset of offsets) bits.add(offset);
    this.#postings.set(gram, bits);
  }

  #makeList(gram: number, bits: Bitset): void {
    this.#postings.delete(gram);
    for (const offset of bits.toArray()) this.add(gram, offset);
  }
}
