import { cite, SerializationError } from '../../errors.js';
import { Budget } from '../../rewriting/budget.js';
import { Rewriter } from '../../rewriting/rewrite.js';
import type { Rule } from '../../term/document.js';
import type { Term } from '../../term/term.js';
import { isBuiltInCompound, isBuiltInName } from '../built-ins.js';
import { formOf, type Form } from './forms.js';
import { mappingsOf, type NameAndTypeMappings } from '../mappings.js';
import type { DeserializeOptions } from '../options.js';

/** The rules of a document being read, sorted by what they cost: definitions, shapes, and the rest. */
export class RuleBook {
  readonly options: DeserializeOptions;
  readonly mappings: NameAndTypeMappings;
  /** The rules for each identifier. One rule is a definition; several are for the rewriter. */
  readonly #byIdentifier = new Map<string, Rule[]>();
  readonly #shapes = new Map<string, Rule>();
  readonly #others: Rule[] = [];
  #hasRivalDefinitions = false;
  #rewriter: Rewriter | undefined;
  /** In a stream, each rule after a value has all rules indexed again. This bounds that work. */
  #reindexing: Budget | undefined;

  constructor(options: DeserializeOptions) {
    this.options = options;
    this.mappings = mappingsOf(options);
  }

  get hasDefinitions(): boolean {
    return this.#byIdentifier.size > 0;
  }

  get needsRewriting(): boolean {
    return this.#others.length > 0 || this.#hasRivalDefinitions;
  }

  add(rule: Rule): void {
    const { kind, functor, members } = rule.head;
    if (
      kind === 'identifier' ? isBuiltInName(functor) : kind === 'compound' && !members && isBuiltInCompound(functor)
    ) {
      throw new SerializationError(`${cite(functor)} is built in, so no rule can define it`);
    }
    if (kind === 'identifier') {
      const rivals = this.#byIdentifier.get(functor);
      if (rivals) rivals.push(rule);
      else this.#byIdentifier.set(functor, [rule]);
      if (!rivals) return;
      this.#hasRivalDefinitions = true;
    } else if (isShape(rule) && !this.#shapes.has(functor)) {
      this.#shapes.set(functor, rule);
    } else {
      this.#others.push(rule);
    }
    this.#rewriter = undefined;
    this.#reindexing?.admitRule(rule);
  }

  /** Makes ready for the next value of a stream. */
  forgetDefinitions(): void {
    if (this.#hasRivalDefinitions) this.#rewriter = undefined;
    this.#rewriter?.restart();
    this.#byIdentifier.clear();
    this.#hasRivalDefinitions = false;
  }

  /** The body that defines an identifier, with the other rules applied. */
  definitionOf(name: string): Term | undefined {
    const rules = this.#byIdentifier.get(name);
    return rules?.length === 1 ? this.onlyResult([rules[0].body], `The definition of ${cite(name)}`) : undefined;
  }

  /** The one term that `terms` come to under the rules that are not definitions. */
  onlyResult(terms: readonly Term[], subject: string): Term {
    if (terms.length === 1 && !this.needsRewriting) return terms[0];
    this.#rewriter ??= this.#createRewriter();
    const results = this.#rewriter.run(terms.map((term) => ({ kind: 'term', labels: [], term })));
    if (results.length === 1) return results[0].term;
    throw new SerializationError(`${subject} has ${results.length} results, and a value needs exactly one`);
  }

  /** What a list or compound is read as. A shape stands for its body here, with no rewriting. */
  formOf(name: string, members: readonly string[] | undefined, arity?: number): Form {
    const body = members ? undefined : this.#shapes.get(name)?.body;
    const fits = body !== undefined && (arity === undefined || arity === body.length);
    return fits ? formOf(body.functor, body.members, this.mappings) : formOf(name, members, this.mappings);
  }

  #createRewriter(): Rewriter {
    const { limits } = this.options;
    const rivals = [...this.#byIdentifier.values()].filter((rules) => rules.length > 1);
    const rules = this.needsRewriting ? [...this.#shapes.values(), ...this.#others, ...rivals.flat()] : [];
    this.#reindexing?.spend(rules.reduce((size, { head }) => size + head.size, 0));
    this.#reindexing ??= new Budget(limits);
    return new Rewriter(rules, { limits });
  }
}

/** Whether a rule only gives names to arguments: `o0(:a,:b) => object<id,name>(:a,:b)`. */
function isShape({ head, body }: Rule): boolean {
  if (head.kind !== 'compound' || head.members || !body.members || !head.childrenTermEqual(body)) return false;
  const variables = head.children.filter(({ kind }) => kind === 'variable').map(({ functor }) => functor);
  return new Set(variables).size === head.length;
}
