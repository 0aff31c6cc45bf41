/** A set of slots, one bit each. */
export class Bitset {
  /** Slot `s` is bit `s & 31` of word `s >> 5`. Slots past the last word are absent. */
  words: Int32Array;
  size: number;

  constructor(words: Int32Array = new Int32Array(0), size = 0) {
    this.words = words;
    this.size = size;
  }

  /** An empty set that holds slots below `capacity` without growing. */
  static withCapacity(capacity: number): Bitset {
    return new Bitset(new Int32Array((capacity + 31) >> 5));
  }

  /** How many slots the words cover. */
  get capacity(): number {
    return this.words.length * 32;
  }

  has(slot: number): boolean {
    return slot >> 5 < this.words.length && (this.words[slot >> 5] & (1 << slot)) !== 0;
  }

  add(slot: number): void {
    if (this.has(slot)) return;
    if (slot >= this.capacity) this.resize(slot + 1 + (slot >> 3));
    this.words[slot >> 5] |= 1 << slot;
    this.size++;
  }

  delete(slot: number): void {
    if (!this.has(slot)) return;
    this.words[slot >> 5] &= ~(1 << slot);
    this.size--;
  }

  addAll(other: Bitset): void {
    if (other.capacity > this.capacity) this.resize(other.capacity);
    const { words } = this;
    const theirs = other.words;
    for (let i = 0; i < theirs.length; i++) {
      this.size += countBits(theirs[i] & ~words[i]);
      words[i] |= theirs[i];
    }
  }

  /** A new set of the slots in both. */
  and(other: Bitset): Bitset {
    const ours = this.words;
    const theirs = other.words;
    const words = new Int32Array(Math.min(ours.length, theirs.length));
    let size = 0;
    for (let i = 0; i < words.length; i++) size += countBits((words[i] = ours[i] & theirs[i]));
    return new Bitset(words, size);
  }

  /** A new set of the slots that `other` lacks. */
  andNot(other: Bitset): Bitset {
    const result = this.copy();
    const { words } = result;
    const theirs = other.words;
    const shared = Math.min(words.length, theirs.length);
    for (let i = 0; i < shared; i++) {
      result.size -= countBits(words[i] & theirs[i]);
      words[i] &= ~theirs[i];
    }
    return result;
  }

  /** A new set, of the same capacity, of the slots that `wanted` has too and `unwanted` lacks. */
  within(wanted: Bitset, unwanted: Bitset): Bitset {
    const ours = this.words;
    const theirs = wanted.words;
    const mask = unwanted.words;
    const words = new Int32Array(ours.length);
    let size = 0;
    for (let i = 0, end = Math.min(ours.length, theirs.length); i < end; i++) {
      size += countBits((words[i] = ours[i] & theirs[i] & (i < mask.length ? ~mask[i] : -1)));
    }
    return new Bitset(words, size);
  }

  /** Adds `slots[from…to)`, which lie within the capacity. */
  addSpan(slots: readonly number[], from: number, to: number): void {
    const { words } = this;
    let added = 0;
    for (let i = from; i < to; i++) {
      const slot = slots[i];
      const word = words[slot >> 5];
      added += ~(word >> slot) & 1;
      words[slot >> 5] = word | (1 << slot);
    }
    this.size += added;
  }

  /** Writes to `target` the slots that `second` and `third` have too and `unwanted` lacks, and returns their count. */
  select(second: Bitset, third: Bitset, unwanted: Bitset | undefined, target: number[]): number {
    const a = this.words;
    const b = second.words;
    const c = third.words;
    const mask = unwanted ? unwanted.words : a;
    const end = Math.min(a.length, b.length, c.length) | 0;
    const masked = unwanted ? Math.min(mask.length, end) | 0 : 0;
    let count = 0;
    let i = 0;
    // V8 checks each typed array again at every turn of a loop, which takes as long as the work unless a turn does several.
    for (; i + 3 < masked; i += 4) {
      const w0 = a[i] & b[i] & c[i] & ~mask[i];
      const w1 = a[i + 1] & b[i + 1] & c[i + 1] & ~mask[i + 1];
      const w2 = a[i + 2] & b[i + 2] & c[i + 2] & ~mask[i + 2];
      const w3 = a[i + 3] & b[i + 3] & c[i + 3] & ~mask[i + 3];
      if ((w0 | w1 | w2 | w3) === 0) continue;
      count = unpackWord(w0, i, target, count);
      count = unpackWord(w1, i + 1, target, count);
      count = unpackWord(w2, i + 2, target, count);
      count = unpackWord(w3, i + 3, target, count);
    }
    for (; i < end; i++) count = unpackWord(a[i] & b[i] & c[i] & (i < masked ? ~mask[i] : -1), i, target, count);
    return count;
  }

  /** The least slot. The set must not be empty. */
  first(): number {
    const { words } = this;
    let i = 0;
    while (words[i] === 0) i++;
    return (i << 5) | lowestBit(words[i]);
  }

  copy(): Bitset {
    return new Bitset(this.words.slice(), this.size);
  }

  /** Makes the words cover `capacity` slots. No slot may lie beyond. */
  resize(capacity: number): void {
    const words = new Int32Array((capacity + 31) >> 5);
    words.set(this.words.subarray(0, words.length));
    this.words = words;
  }

  /** Writes the slots of some words into `target`, in ascending order, and returns how many they are. */
  unpack(fromWord: number, toWord: number, target: number[]): number {
    const { words } = this;
    let count = 0;
    for (let i = fromWord; i < toWord; i++) {
      let word = words[i];
      if (word === -1) for (let slot = i << 5; slot < (i + 1) << 5; slot++) target[count++] = slot;
      else for (; word !== 0; word &= word - 1) target[count++] = (i << 5) | lowestBit(word);
    }
    return count;
  }

  /** The elements of `bySlot` at this set's slots. */
  gather<T>(bySlot: readonly T[]): T[] {
    const { words } = this;
    const result = new Array<T>(this.size);
    let count = 0;
    for (let i = 0; i < words.length; i++) {
      for (let word = words[i]; word !== 0; word &= word - 1) result[count++] = bySlot[(i << 5) | lowestBit(word)];
    }
    return result;
  }

  toArray(): number[] {
    const slots = new Array<number>(this.size);
    this.unpack(0, this.words.length, slots);
    return slots;
  }
}

/** Writes the slots of the word at `place` to `target`, from `count` on, and returns the new count. */
function unpackWord(word: number, place: number, target: number[], count: number): number {
  for (; word !== 0; word &= word - 1) target[count++] = (place << 5) | lowestBit(word);
  return count;
}

/** The place of the lowest bit that is set in `word`. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
