import type { Rule } from '../term/document.js';
import type { Term } from '../term/term.js';
import { foldTerm, visitTerms } from '../term/traversal.js';
import type { Budget } from './budget.js';
import { isPattern, overlappingRules, RuleIndex, UNIFICATION_STEPS } from './rule-index.js';
import { renamingApart, substitute } from './substitution.js';
import { matchGround, unify, variablesIn } from './unify.js';

/** A changed root, and the rules that changed it. */
export interface RuleResult {
  readonly term: Term;
  readonly rules: readonly Rule[];
}

/** Applies a document's rules to a root, one round at a time. */
export class RuleSet {
  readonly #budget: Budget;
  readonly #independent: RuleIndex;
  readonly #overlapping: RuleIndex | undefined;
  /** Where each overlapping rule stands in the document, which is the order of the forks. */
  readonly #places: ReadonlyMap<Rule, number>;
  /** Subterms in which the independent rules change nothing, so that later rounds skip them. */
  readonly #inert = new Set<Term>();
  #variablesOfRoot: { root: Term; names: ReadonlySet<string> } | undefined;

  constructor(rules: readonly Rule[], budget: Budget) {
    for (const rule of rules) budget.admitRule(rule);
    const overlapping = overlappingRules(rules, budget);
    this.#budget = budget;
    this.#places = new Map(rules.filter((rule) => overlapping.has(rule)).map((rule, place) => [rule, place]));
    this.#independent = new RuleIndex(rules.filter((rule) => !overlapping.has(rule)));
    this.#overlapping = overlapping.size > 0 ? new RuleIndex([...overlapping]) : undefined;
  }

  /** One result for all independent rules together and one for each overlapping rule, if they change the root. */
  apply(root: Term): RuleResult[] {
    const results = [this.#replace(root, (term) => this.#independent.candidatesFor(term), this.#inert)];
    for (const rule of this.#overlappingCandidates(root)) {
      const alone = [rule];
      results.push(this.#replace(root, () => alone));
    }
    return results.filter(({ term }) => term !== root);
  }

  /** Lets go of the terms of the roots seen so far. */
  forgetTerms(): void {
    this.#inert.clear();
    this.#variablesOfRoot = undefined;
  }

  #overlappingCandidates(root: Term): Iterable<Rule> {
    const index = this.#overlapping;
    if (!index) return [];
    const found = new Set<Rule>();
    visitTerms(root, (term) => {
      const candidates = index.candidatesFor(term);
      this.#budget.spend(1 + candidates.length);
      for (const rule of candidates) found.add(rule);
    });
    return [...found].sort((a, b) => this.#places.get(a)! - this.#places.get(b)!);
  }

  /** Replaces the outermost matches. What a replacement contains waits for the next round. */
  #replace(root: Term, candidatesFor: (term: Term) => readonly Rule[], inert?: Set<Term>): RuleResult {
    const used = new Set<Rule>();
    const rebuild = (term: Term, children: Term[]): Term => {
      const rebuilt = term.withChildren(children);
      if (rebuilt === term && !term.isLeaf()) inert?.add(term);
      return rebuilt;
    };
    const term = foldTerm(root, rebuild, (subterm) => {
      this.#budget.spend(1);
      if (inert?.has(subterm)) return subterm;
      for (const rule of candidatesFor(subterm)) {
        const replacement = this.#replacement(rule, subterm, root);
        if (!replacement || replacement.termEqual(subterm)) continue;
        used.add(rule);
        return replacement;
      }
      return undefined;
    });
    return { term, rules: [...used] };
  }

  #replacement({ head, body }: Rule, subterm: Term, root: Term): Term | undefined {
    this.#budget.spend(1);
    if (!head.hasSameOutline(subterm)) return undefined;
    if (!isPattern(head) && !head.termEqual(subterm)) return undefined;
    if (head.kind === 'variable' || (head.isGround && body.isGround)) return body;

    this.#budget.spend(head.size + body.size);
    if (!root.isGround) {
      this.#budget.spend(UNIFICATION_STEPS * (head.size + body.size + (subterm.isGround ? 0 : subterm.size)));
      const renaming = renamingApart(variablesIn(head, body), this.#variablesOf(root), this.#budget);
      head = substitute(head, renaming);
      body = substitute(body, renaming);
    }
    const bindings = subterm.isGround ? matchGround(head, subterm) : unify(head, subterm);
    return bindings ? substitute(body, bindings) : undefined;
  }

  #variablesOf(root: Term): ReadonlySet<string> {
    if (this.#variablesOfRoot?.root !== root) {
      this.#budget.spend(root.size);
      this.#variablesOfRoot = { root, names: variablesIn(root) };
    }
    return this.#variablesOfRoot.names;
  }
}
