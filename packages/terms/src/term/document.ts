import { TermMap } from './term-map.js';
import type { Term } from './term.js';

/** A term with its labels: `a, b: term;`. */
export interface TermStatement {
  readonly kind: 'term';
  readonly labels: readonly string[];
  readonly term: Term;
}

/** A rewrite rule: `head => body;`. */
export interface Rule {
  readonly kind: 'rule';
  readonly head: Term;
  readonly body: Term;
}

/** What stands before one `;`. */
export type Statement = TermStatement | Rule;

/** The term statements and the rules of a text, each in their order. */
export interface TermDocument {
  readonly statements: readonly TermStatement[];
  readonly rules: readonly Rule[];
}

/** Keeps the first of each group of statements with equal terms, and gives it the labels of all. */
export function mergeEqualStatements<S extends TermStatement>(statements: readonly S[]): readonly S[] {
  if (statements.length < 2) return statements;
  const groups: S[][] = [];
  const groupOf = new TermMap<S[]>();
  for (const statement of statements) {
    const group = groupOf.obtain(statement.term, () => []);
    if (group.push(statement) === 1) groups.push(group);
  }
  return groups.map((group) =>
    group.length === 1 ? group[0] : { ...group[0], labels: [...new Set(group.flatMap(({ labels }) => labels))] },
  );
}
