import type { Limits } from '../limits.js';
import { mergeEqualStatements, type Rule, type TermDocument, type TermStatement } from '../term/document.js';
import { checkExpansion } from '../term/expansion.js';
import type { Term } from '../term/term.js';
import { Budget } from './budget.js';
import { EvaluatorSet, type Evaluated, type Evaluator } from './evaluator-set.js';
import { RuleSet } from './rule-set.js';

/** One change to one root. */
export interface RewriteEvent {
  /** The round, from 1. */
  readonly iteration: number;
  readonly labels: readonly string[];
  readonly before: Term;
  /** Null when an evaluator deleted the root. */
  readonly after: Term | null;
  /** The rules that made the change. Empty when evaluators did. */
  readonly rules: readonly Rule[];
}

/** How a document is rewritten. */
export interface RewriteOptions {
  /** Stop after this many rounds, and keep what there is by then. */
  readonly maxIterations?: number;
  readonly evaluators?: readonly Evaluator[];
  /** Called for each change to a root. */
  readonly onRewrite?: (event: RewriteEvent) => void;
  readonly limits?: Limits;
}

interface Root extends TermStatement, Evaluated {
  /** The place of the statement that it came from. */
  readonly place: number;
}

/** What a round costs for each root before any of its terms is visited. */
const ROUND_STEPS = 8;

/** Runs rounds of rules and evaluators. All calls of `run` draw on one budget, until `restart`. */
export class Rewriter {
  readonly #budget: Budget;
  readonly #rules: RuleSet;
  readonly #evaluators: EvaluatorSet;
  readonly #maxIterations: number;
  readonly #onRewrite: RewriteOptions['onRewrite'];

  constructor(rules: readonly Rule[], { maxIterations = Infinity, evaluators, onRewrite, limits }: RewriteOptions) {
    if (!(maxIterations >= 0)) throw new RangeError(`maxIterations must be 0 or more, not ${maxIterations}`);
    this.#budget = new Budget(limits);
    this.#rules = new RuleSet(rules, this.#budget);
    this.#evaluators = new EvaluatorSet(evaluators ?? [], this.#budget);
    this.#maxIterations = maxIterations;
    this.#onRewrite = onRewrite;
  }

  run(statements: readonly TermStatement[]): TermStatement[] {
    for (const { term } of statements) this.#budget.admit(term);
    const finished: Root[] = [];
    let active: readonly Root[] = statements.map(({ kind, labels, term }, place) => {
      return { kind, labels, term, kept: [], place };
    });
    for (let iteration = 1; active.length > 0 && iteration <= this.#maxIterations; iteration++) {
      if (this.#maxIterations < Infinity) this.#budget.admitRound();
      const changed: Root[] = [];
      for (const root of mergeEqualStatements(active)) {
        const results = this.#round(root, iteration);
        if (results.length === 1 && results[0].term === root.term) finished.push(root);
        else for (const result of results) changed.push(result);
      }
      active = changed;
    }
    const roots = finished.concat(active).sort((a, b) => a.place - b.place);
    return mergeEqualStatements(roots).map(({ kind, labels, term }) => ({ kind, labels, term }));
  }

  /** Keeps the indexed rules, and forgets all else about the runs so far. */
  restart(): void {
    this.#budget.restart();
    this.#rules.forgetTerms();
  }

  #round({ kind, labels, term: before, kept, place }: Root, iteration: number): Root[] {
    const ruleResults = this.#rules.apply(before);
    const roots: Root[] = [];
    for (const { term, rules } of ruleResults.length > 0 ? ruleResults : [{ term: before, rules: [] }]) {
      if (term !== before) this.#onRewrite?.({ iteration, labels, before, after: term, rules });
      const evaluated = this.#evaluators.apply(term, kept);
      if (evaluated.length === 0) this.#onRewrite?.({ iteration, labels, before: term, after: null, rules: [] });
      for (const { term: after, kept } of evaluated) {
        this.#budget.spend(ROUND_STEPS + (labels.length >> 2));
        if (after !== before) this.#budget.spendOnResult(after, roots.length === 0 ? before.size : 0);
        if (after !== term) this.#onRewrite?.({ iteration, labels, before: term, after, rules: [] });
        roots.push({ kind, labels, term: after, kept, place });
      }
    }
    return roots;
  }
}

/** Applies a document's rules, and any evaluators, to its term statements until nothing changes. */
export function rewrite({ statements, rules }: TermDocument, options: RewriteOptions = {}): TermDocument {
  const terms = [...statements.map(({ term }) => term), ...rules.flatMap(({ head, body }) => [head, body])];
  checkExpansion(terms, options.limits);
  return { statements: new Rewriter(rules, options).run(statements), rules: [...rules] };
}
