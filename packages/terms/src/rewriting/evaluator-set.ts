import { cite } from '../errors.js';
import { Term, type TermKind } from '../term/term.js';
import { foldTerm, replaceTerms } from '../term/traversal.js';
import type { Budget } from './budget.js';

/** A rewrite step written in JavaScript, for the terms of one kind and name. */
export interface Evaluator {
  readonly kind: TermKind;
  /** The term's functor: a variable's includes its colon, a string's is its text. A list has none. */
  readonly name?: string;
  /** The term's replacements. Several fork the root, none or null delete it, and `[term]` leaves it alone. */
  evaluate(term: Term): readonly Term[] | null;
}

/** A root, with the subterms that an evaluator has forked on and offered as one of their own replacements. */
export interface Evaluated {
  readonly term: Term;
  readonly kept: readonly Term[];
}

const KINDS: readonly TermKind[] = ['identifier', 'variable', 'string', 'number', 'list', 'compound'];

const keyOf = (kind: TermKind, name: string | undefined): string => (kind === 'list' ? kind : `${kind} ${name}`);

/** Applies evaluators to a root, one round at a time. */
export class EvaluatorSet {
  readonly #evaluators = new Map<string, Evaluator>();
  readonly #budget: Budget;

  constructor(evaluators: readonly Evaluator[], budget: Budget) {
    this.#budget = budget;
    for (const evaluator of evaluators) {
      const { kind, name } = evaluator;
      if (!KINDS.includes(kind)) throw new TypeError(`An evaluator's kind must be one of ${KINDS.join(', ')}`);
      if (kind !== 'list' && typeof name !== 'string') throw new TypeError(`An evaluator of kind ${kind} needs a name`);
      const key = keyOf(kind, name);
      if (this.#evaluators.has(key)) throw new TypeError(`There are two evaluators for ${cite(key)}`);
      this.#evaluators.set(key, evaluator);
    }
  }

  /** Evaluates from the leaves up, as far as the first subterm that forks or deletes the root. */
  apply(root: Term, kept: readonly Term[]): Evaluated[] {
    if (this.#evaluators.size === 0) return [{ term: root, kept }];
    let fork: { at: Term; choices: readonly Term[] } | undefined;
    const evaluated = foldTerm<Term>(root, (original, children) => {
      this.#budget.spend(2 + kept.length);
      const term = original.withChildren(children);
      const choices = fork || kept.some((other) => other.termEqual(term)) ? [term] : this.#evaluate(term);
      if (choices.length === 1) return choices[0].termEqual(term) ? term : choices[0];
      fork = { at: term, choices };
      return term;
    });
    if (!fork) return [{ term: evaluated, kept }];

    const { at, choices } = fork;
    return choices.map((choice) => {
      this.#budget.spend(evaluated.size);
      if (choice.termEqual(at)) return { term: evaluated, kept: [...kept, at] };
      return { term: replaceTerms(evaluated, (term) => (term.termEqual(at) ? choice : undefined)), kept };
    });
  }

  #evaluate(term: Term): readonly Term[] {
    const evaluator = this.#evaluators.get(keyOf(term.kind, term.functor));
    if (!evaluator) return [term];
    const choices: unknown = evaluator.evaluate(term) ?? [];
    if (Array.isArray(choices) && choices.every((choice) => choice instanceof Term)) return choices;
    throw new TypeError(`The evaluator for ${cite(term.functor)} must return an array of terms, or null`);
  }
}
