import { Term } from '../term/term.js';
import { replaceTerms } from '../term/traversal.js';
import type { Budget } from './budget.js';

/** `term` with each bound variable replaced by its value. */
export function substitute(term: Term, bindings: ReadonlyMap<string, Term>): Term {
  return replaceTerms(term, (part) => {
    if (part.isGround) return part;
    return part.kind === 'variable' ? bindings.get(part.functor) : undefined;
  });
}

/** New names for those of `own` variables that are also `foreign`: `:x` becomes `:x_1`. */
export function renamingApart(
  own: ReadonlySet<string>,
  foreign: ReadonlySet<string>,
  budget: Budget,
): Map<string, Term> {
  const renaming = new Map<string, Term>();
  for (const name of own) {
    if (!foreign.has(name)) continue;
    let suffix = 1;
    while (own.has(`${name}_${suffix}`) || foreign.has(`${name}_${suffix}`)) suffix++;
    budget.spend(suffix - 1);
    renaming.set(name, Term.unchecked('variable', `${name}_${suffix}`));
  }
  return renaming;
}
