import type { Term } from './term.js';

/**
 * Reduces a tree from its leaves up, left to right, at any depth: it does not recurse. `shortcut` sees each term before
 * its children; a result other than `undefined` stands for the whole subtree.
 */
export function foldTerm<Result>(
  root: Term,
  combine: (term: Term, children: Result[]) => Result,
  shortcut?: (term: Term) => Result | undefined,
): Result {
  const parents: Term[] = [];
  const results: Result[][] = [];
  let term = root;
  for (;;) {
    let result = shortcut?.(term);
    if (result === undefined) {
      if (term.length > 0) {
        parents.push(term);
        results.push([]);
        term = term.children[0];
        continue;
      }
      result = combine(term, []);
    }
    for (;;) {
      if (parents.length === 0) return result;
      const parent = parents[parents.length - 1];
      const done = results[results.length - 1].push(result);
      if (done < parent.length) {
        term = parent.children[done];
        break;
      }
      result = combine(parents.pop()!, results.pop()!);
    }
  }
}

/** Visits a term and its subterms, parents first and left to right. Returning false skips a term's children. */
export function visitTerms(root: Term, visit: (term: Term) => boolean | void): void {
  const pending = [root];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (visit(term) === false) continue;
    for (let i = term.length - 1; i >= 0; i--) pending.push(term.children[i]);
  }
}

/** Replaces the outermost subterms for which `replacementOf` gives a term. */
export function replaceTerms(root: Term, replacementOf: (term: Term) => Term | undefined): Term {
  return foldTerm(root, (term, children) => term.withChildren(children), replacementOf);
}
