import type { Term } from '../term/term.js';
import { visitTerms } from '../term/traversal.js';

/** Terms that unification has found equal, as a union-find forest. A variable is known by its name. */
class Classes {
  readonly #links = new Map<Term | string, Term>();

  join(term: Term, representative: Term): void {
    this.#links.set(keyOf(term), representative);
  }

  representativeOf(term: Term): Term {
    const passed: Term[] = [];
    for (let next = this.#links.get(keyOf(term)); next; next = this.#links.get(keyOf(term))) {
      passed.push(term);
      term = next;
    }
    for (const member of passed) this.join(member, term);
    return term;
  }
}

function keyOf(term: Term): Term | string {
  return term.kind === 'variable' ? term.functor : term;
}

/**
 * The most general bindings that make two terms equal, or null if there are none. A key is a variable's name with its
 * colon, and no bound variable is left in a value. Where two variables meet, the one in `a` is bound.
 */
export function unify(a: Term, b: Term): Map<string, Term> | null {
  const classes = new Classes();
  const bound: Term[] = [];
  const pending = [a, b];
  while (pending.length > 0) {
    let right = classes.representativeOf(pending.pop()!);
    let left = classes.representativeOf(pending.pop()!);
    if (keyOf(left) === keyOf(right)) continue;
    if (left.kind !== 'variable' && right.kind === 'variable') [left, right] = [right, left];
    if (left.kind === 'variable') bound.push(left);
    else if (!left.hasSameOutline(right)) return null;
    classes.join(left, right);
    for (let i = left.length - 1; i >= 0; i--) pending.push(left.children[i], right.children[i]);
  }
  const resolved = resolve(a, classes);
  return resolved && new Map(bound.map((name) => [name.functor, resolved.get(keyOf(classes.representativeOf(name)))!]));
}

/** The final term of each class under `root`. The occurs check: null when a class contains itself. */
function resolve(root: Term, classes: Classes): Map<Term | string, Term> | null {
  const resolved = new Map<Term | string, Term>();
  const entered = new Set<Term>();
  const pending = [classes.representativeOf(root)];
  while (pending.length > 0) {
    const term = pending[pending.length - 1];
    if (resolved.has(keyOf(term))) {
      pending.pop();
      continue;
    }
    const children = term.children.map((child) => classes.representativeOf(child));
    const waiting = children.filter((child) => !resolved.has(keyOf(child)));
    if (waiting.length === 0) {
      resolved.set(keyOf(term), term.withChildren(children.map((child) => resolved.get(keyOf(child))!)));
    } else {
      if (entered.has(term)) return null;
      entered.add(term);
      for (const child of waiting) pending.push(child);
    }
  }
  return resolved;
}

/** What `unify` gives when `subject` has no variables, at a fraction of the cost. */
export function matchGround(pattern: Term, subject: Term): Map<string, Term> | null {
  const bindings = new Map<string, Term>();
  const pending = [pattern, subject];
  while (pending.length > 0) {
    const value = pending.pop()!;
    const part = pending.pop()!;
    if (part.kind === 'variable') {
      if (bindings.get(part.functor)?.termEqual(value) === false) return null;
      bindings.set(part.functor, value);
    } else {
      if (!part.hasSameOutline(value)) return null;
      for (let i = 0; i < part.length; i++) pending.push(part.children[i], value.children[i]);
    }
  }
  return bindings;
}

/** The names of the variables in some terms. */
export function variablesIn(...terms: Term[]): Set<string> {
  const names = new Set<string>();
  for (const root of terms) {
    visitTerms(root, (term) => {
      if (term.kind === 'variable') names.add(term.functor);
      return !term.isGround;
    });
  }
  return names;
}
