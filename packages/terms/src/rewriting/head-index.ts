import type { Rule } from '../term/document.js';
import { TermMap } from '../term/term-map.js';
import type { Term } from '../term/term.js';

/** The rules for one functor. In a table such as `f(1,:x) => …; f(2,:x) => …;`, one argument tells them apart. */
interface Group {
  readonly rules: Rule[];
  key?: { readonly position: number; readonly rules: TermMap<Rule[]> };
}

const NO_RULES: readonly Rule[] = [];

/** Finds the rules whose head has children and may unify with a term. */
export class HeadIndex {
  readonly #groups = new Map<string, Group>();

  constructor(rules: readonly Rule[]) {
    for (const rule of rules) {
      if (rule.head.isLeaf()) continue;
      const group = this.#groups.get(rule.head.functor);
      if (group) group.rules.push(rule);
      else this.#groups.set(rule.head.functor, { rules: [rule] });
    }
    for (const group of this.#groups.values()) group.key = keyOf(group.rules);
  }

  candidatesFor(term: Term): readonly Rule[] {
    const group = term.isLeaf() ? undefined : this.#groups.get(term.functor);
    if (!group?.key) return group?.rules ?? NO_RULES;
    const argument = term.children.at(group.key.position);
    if (!argument) return NO_RULES;
    return argument.isGround ? (group.key.rules.get(argument) ?? NO_RULES) : group.rules;
  }
}

/** The rules by the first argument that has no variables in any head, and is not the same in all. */
function keyOf(rules: readonly Rule[]): Group['key'] {
  const position = rules[0].head.children.findIndex(
    (first, i) =>
      rules.every(({ head }) => head.children.at(i)?.isGround) &&
      rules.some(({ head }) => head.children[i].hash !== first.hash),
  );
  if (position < 0) return undefined;
  const byArgument = new TermMap<Rule[]>();
  for (const rule of rules) byArgument.obtain(rule.head.children[position], () => []).push(rule);
  return { position, rules: byArgument };
}
