import { compareValues, type Comparator } from '@trl/extractors';
import { BTreeEx } from 'sorted-btree/extended/index.js';
import type { Posting, PostingMap } from '../slots/posting.js';
import { ValueRange } from '../value-range.js';

const NODE_SIZE = 64;
const STOP = { break: true };
/** The tree refuses to delete a key that is not `===` to itself, so `NaN` is swapped for this just before. */
const DOOMED_NAN = Symbol('NaN');

/** Is given values and their postings in order, and returns false to stop. */
export type PostingVisitor = (value: unknown, posting: Posting) => boolean;

/** Values and their postings, in order. Values that tie share a posting. */
export class PostingTree implements PostingMap {
  readonly #tree: BTreeEx<unknown, Posting>;
  readonly #compare: Comparator<unknown>;
  #hasHeldNaN: boolean;

  /** Takes values in strictly ascending order. */
  constructor(compare: Comparator<unknown>, values: unknown[] = [], postings: Posting[] = []) {
    this.#compare = compare;
    this.#hasHeldNaN = values.includes(NaN);
    this.#tree = BTreeEx.bulkLoad(values, postings, NODE_SIZE, (a, b) =>
      compare(a === DOOMED_NAN ? NaN : a, b === DOOMED_NAN ? NaN : b),
    );
  }

  /** The postings of `unordered`, in the natural order. */
  static from(unordered: PostingMap): PostingTree {
    const values: unknown[] = [];
    unordered.forEach((_, value) => values.push(value));
    sortNaturally(values);
    return new PostingTree(
      compareValues,
      values,
      values.map((value) => unordered.get(value)!),
    );
  }

  get size(): number {
    return this.#tree.size;
  }

  get(value: unknown): Posting | undefined {
    return this.#tree.get(value);
  }

  set(value: unknown, posting: Posting): void {
    this.#hasHeldNaN ||= value !== value;
    this.#tree.set(value, posting);
  }

  delete(value: unknown): void {
    // Under a user's comparator, the key in the tree may be any value that ties with this one.
    if (this.#hasHeldNaN && this.#compare(value, NaN) === 0) this.#tree.set((value = DOOMED_NAN), 0);
    this.#tree.delete(value);
  }

  forEach(visit: (posting: Posting, value: unknown) => void): void {
    this.#tree.forEachPair((value, posting) => void visit(posting, value));
  }

  /** The postings of the values in `range`, or of the first `limit` of them. */
  postingsIn(range: ValueRange, limit = Infinity): Posting[] {
    const postings: Posting[] = [];
    if (range === ValueRange.EMPTY || this.size === 0) return postings;
    const { low, high } = range;
    this.#tree.forRange(low.value, high.value ?? this.#tree.maxKey(), high.inclusive, (_, posting) =>
      postings.push(posting) > limit ? STOP : undefined,
    );
    // The tree's ranges always include their low end.
    if (!low.inclusive && postings[0] === this.#tree.get(low.value)) postings.shift();
    return postings;
  }

  /** Visits the values from `start` on, or from the near end when that is undefined. */
  walk(start: unknown, descending: boolean, visit: PostingVisitor): void {
    const pair: [unknown, Posting] = [null, 0];
    const pairs = descending ? this.#tree.entriesReversed(start, pair) : this.#tree.entries(start, pair);
    while (!pairs.next().done && visit(pair[0], pair[1]));
  }
}

/** The engine's own sorts are several times faster than one through a comparator, and agree with it on one kind. */
function sortNaturally(values: unknown[]): void {
  if (values.every((value) => typeof value === 'string')) values.sort();
  else values.sort(compareValues);
}
