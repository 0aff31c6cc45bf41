import type { Rule } from '../term/document.js';
import { TermMap } from '../term/term-map.js';
import type { Term } from '../term/term.js';
import { visitTerms } from '../term/traversal.js';
import type { Budget } from './budget.js';
import { HeadIndex } from './head-index.js';
import { renamingApart, substitute } from './substitution.js';
import { unify, variablesIn } from './unify.js';

/** Unification costs about this many plain steps for each term. */
export const UNIFICATION_STEPS = 4;

/** Whether a head is unified with subterms. The others replace only what is equal to them. */
export function isPattern(head: Term): boolean {
  return !head.isGround && head.kind !== 'variable';
}

/** Finds the rules that may apply to a term, without trying them all. */
export class RuleIndex {
  readonly #literals = new TermMap<Rule[]>();
  readonly #patterns: HeadIndex;

  constructor(rules: readonly Rule[]) {
    this.#patterns = new HeadIndex(rules.filter(({ head }) => isPattern(head)));
    for (const rule of rules) if (!isPattern(rule.head)) this.#literals.obtain(rule.head, () => []).push(rule);
  }

  candidatesFor(term: Term): readonly Rule[] {
    const literals = this.#literals.get(term);
    const patterns = this.#patterns.candidatesFor(term);
    return literals && patterns.length > 0 ? [...literals, ...patterns] : (literals ?? patterns);
  }
}

/** The rules whose head unifies with another rule's head or with a part of it that is no variable, and those others. */
export function overlappingRules(rules: readonly Rule[], budget: Budget): Set<Rule> {
  if (rules.length > 1 && rules.some(({ head }) => head.kind === 'variable')) return new Set(rules);
  const index = new RuleIndex(rules);
  const heads = new HeadIndex(rules);

  const overlapping = new Set<Rule>();
  for (const rule of rules) {
    visitTerms(rule.head, (part) => {
      if (part.kind === 'variable') return;
      for (const other of (part.isGround ? index : heads).candidatesFor(part)) {
        budget.spend(1);
        if (other === rule || (overlapping.has(rule) && overlapping.has(other))) continue;
        if (unifiesApart(other.head, part, budget)) overlapping.add(rule).add(other);
      }
    });
  }
  return overlapping;
}

function unifiesApart(head: Term, part: Term, budget: Budget): boolean {
  if (!head.hasSameOutline(part)) return false;
  const clashes = (child: Term, i: number): boolean =>
    child.isGround && part.children[i].isGround && child.hash !== part.children[i].hash;
  budget.spend(head.length >> 3);
  if (head.children.some(clashes)) return false;
  budget.spend(UNIFICATION_STEPS * (head.size + part.size));
  return unify(substitute(head, renamingApart(variablesIn(head), variablesIn(part), budget)), part) !== null;
}
