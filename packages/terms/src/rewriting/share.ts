import { mergeEqualStatements, type Rule, type TermDocument } from '../term/document.js';
import { NameGenerator } from '../term/name-generator.js';
import { TermMap } from '../term/term-map.js';
import { Term } from '../term/term.js';
import { foldTerm, visitTerms } from '../term/traversal.js';

interface Usage {
  count: number;
  name?: Term;
}

/** Merges equal statements, then gives each repeated compound or list without variables a rule of its own. */
export function shareCommonTerms(document: TermDocument): TermDocument {
  const merged = mergeEqualStatements(document.statements);
  const rules = distinctRules(document.rules);
  const taken = namesIn(document);
  const names = new NameGenerator((name) => taken.has(name));
  const usageOf = countUsages(merged.map(({ term }) => term));

  // A term with variables gets no name, but may still stand in many places.
  const rebuilt = new Map<Term, Term>();
  const nameIfRepeated = (term: Term, children: Term[]): Term => {
    const body = term.withChildren(children);
    if (!term.isGround) rebuilt.set(term, body);
    const usage = usageOf.get(term);
    if (!usage || usage.count < 2) return body;
    usage.name = Term.identifier(names.next(term.kind === 'list' ? undefined : term.functor));
    rules.push({ kind: 'rule', head: usage.name, body });
    return usage.name;
  };
  const statements = merged.map((statement) => ({
    ...statement,
    term: foldTerm(statement.term, nameIfRepeated, (term) => usageOf.get(term)?.name ?? rebuilt.get(term)),
  }));
  return { statements, rules };
}

/** Looks inside a repeated term only once, since it will be written only once. */
function countUsages(roots: readonly Term[]): Pick<Map<Term, Usage>, 'get'> {
  const byValue = new TermMap<Usage>();
  const byIdentity = new Map<Term, Usage>();
  const visitsWithVariables = new Map<Term, number>();
  for (const root of roots) {
    visitTerms(root, (term) => {
      if (term.isAtom()) return false;
      if (!term.isGround) {
        // Two visits are enough to show that everything inside is repeated.
        const visits = (visitsWithVariables.get(term) ?? 0) + 1;
        visitsWithVariables.set(term, visits);
        return visits <= 2;
      }
      const usage = byValue.obtain(term, () => ({ count: 0 }));
      byIdentity.set(term, usage);
      return ++usage.count === 1;
    });
  }
  return byIdentity;
}

function distinctRules(rules: readonly Rule[]): Rule[] {
  const firsts = new TermMap<number>();
  return rules.filter(({ head, body }, i) => firsts.obtain(Term.list([head, body]), () => i) === i);
}

function namesIn({ statements, rules }: TermDocument): Set<string> {
  const names = new Set(statements.flatMap(({ labels }) => labels));
  const seen = new Set<Term>();
  for (const root of [...statements.map(({ term }) => term), ...rules.flatMap(({ head, body }) => [head, body])]) {
    visitTerms(root, (term) => {
      if (term.kind === 'identifier' || term.kind === 'compound') names.add(term.functor);
      if (term.isLeaf() || seen.has(term)) return false;
      seen.add(term);
      return true;
    });
  }
  return names;
}
