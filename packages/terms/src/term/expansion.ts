import { LimitError } from '../errors.js';
import { limitOf, MAX_REPEATED_SIZE, type Limits } from '../limits.js';
import type { Term } from './term.js';
import { visitTerms } from './traversal.js';

/**
 * Refuses terms that are too large to walk in full. A subterm may stand in many places, so a few hundred of them, such
 * as `unify` can give, make a tree of 2^100.
 */
export function checkExpansion(roots: readonly Term[], limits: Limits | undefined): void {
  const size = roots.reduce((sum, root) => sum + root.size, 0);
  const isGiven = limits?.maxExpandedSize !== undefined;
  if (!isGiven && size <= MAX_REPEATED_SIZE) return;
  const maxSize = isGiven ? limitOf(limits, 'maxExpandedSize') : distinctSize(roots) + MAX_REPEATED_SIZE;
  if (size > maxSize) {
    throw new LimitError('A term is too large with all that it shares expanded', 'maxExpandedSize', maxSize);
  }
}

function distinctSize(roots: readonly Term[]): number {
  const seen = new Set<Term>();
  let size = 0;
  for (const root of roots) {
    visitTerms(root, (term) => {
      size++;
      if (term.isLeaf() || seen.has(term)) return false;
      seen.add(term);
      return true;
    });
  }
  return size;
}
