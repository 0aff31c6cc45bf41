import { withNullsFirst, type Comparator } from '@trl/extractors';
import { post, unpost } from '../slots/posting.js';
import { PostingTree } from './posting-tree.js';

/**
 * An index's values in the order of a user's comparator. A comparator that throws or contradicts itself must not fail a
 * write or spoil a result, so the order is then given up, and queries sort.
 */
export class CustomOrder {
  /** Undefined once given up. */
  tree: PostingTree | undefined;

  constructor(comparator: Comparator) {
    this.tree = new PostingTree(withNullsFirst(comparator));
  }

  add(value: unknown, slot: number): void {
    try {
      if (this.tree) post(this.tree, value, slot);
    } catch {
      this.tree = undefined;
    }
  }

  remove(value: unknown, slot: number): void {
    try {
      if (this.tree && !unpost(this.tree, value, slot)) this.tree = undefined;
    } catch {
      this.tree = undefined;
    }
  }
}
