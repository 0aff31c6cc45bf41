import { cite, LimitError, SerializationError } from '../../errors.js';
import { limitOf, sizeOfString } from '../../limits.js';
import { BUILT_IN_CONSTANTS, numberFromSpelling } from '../../syntax/spelling.js';
import type { Term } from '../../term/term.js';
import { complete, createShell, type Form } from './forms.js';
import { GraphNode, located } from '../graph-node.js';
import { detached } from './literal-reader.js';
import type { RuleBook } from './rule-book.js';

/** A value, and its size with every definition expanded. */
interface Built {
  readonly value: unknown;
  readonly size: number;
}

/** `bytes(s)` copies `s` at each use. This much of such copying is allowed, unless `maxExpandedSize` says otherwise. */
const MAX_DECODED_AGAIN = 100_000;

class TermNode extends GraphNode implements Built {
  readonly term: Term;
  readonly form: Form;
  readonly args: unknown[];
  value: unknown;
  size = 1;

  constructor(term: Term, form: Form, parent: TermNode | undefined) {
    const args: unknown[] = [];
    const shell = createShell(form);
    const members = form.kind === 'record' ? form.members : undefined;
    super({ name: term.functor, members, values: args, isConstructed: !shell }, parent);
    this.term = term;
    this.form = form;
    this.args = args;
    this.value = shell;
  }

  get childrenDone(): number {
    return this.args.length;
  }
}

/** The general path of reading: from the terms of one label to its value, without recursion. */
export function readTerms(terms: readonly Term[], label: string, rules: RuleBook): unknown {
  return new TermReader(rules).read(rules.onlyResult(terms, `The label ${cite(label)}`), label);
}

class TermReader {
  readonly #rules: RuleBook;
  readonly #maxSize: number;
  /** Null marks a name while the chain of names that it starts is being followed. */
  readonly #defined = new Map<string, Built | null>();
  readonly #longLiterals = new Map<Term, Built>();
  readonly #decodedStrings = new Set<Term>();
  #decodedAgain = 0;
  #current: TermNode | undefined;
  #result: unknown;

  constructor(rules: RuleBook) {
    this.#rules = rules;
    this.#maxSize = limitOf(rules.options.limits, 'maxExpandedSize');
  }

  read(root: Term, label: string): unknown {
    try {
      this.#enter(root);
      for (let node = this.#current; node; node = this.#current) {
        if (node.childrenDone < node.term.length) this.#enter(node.term.children[node.childrenDone]);
        else this.#leave(node);
      }
      return this.#result;
    } catch (error) {
      throw located(error, label, this.#current);
    }
  }

  #enter(term: Term): void {
    const names: string[] = [];
    let known: Built | null | undefined;
    while (term.kind === 'identifier' && (known = this.#defined.get(term.functor)) === undefined) {
      const body = this.#rules.definitionOf(term.functor);
      if (!body) break;
      names.push(term.functor);
      this.#defined.set(term.functor, null);
      term = body;
    }
    if (known === null) {
      this.#checkSize(Infinity);
      throw new SerializationError(`${cite(term.functor)} is defined by a cycle of nothing but names`);
    }
    if (known || term.isAtom()) this.#append((known ??= this.#atom(term)));
    else known = this.#open(term);
    for (const name of names) this.#defined.set(name, known);
  }

  #open(term: Term): TermNode {
    const form = this.#rules.formOf(term.functor, term.members, term.length);
    return (this.#current = new TermNode(term, form, this.#current));
  }

  #leave(node: TermNode): void {
    this.#current = node.parent;
    node.close();
    if (node.form.kind === 'decoded' && node.size > 1 + node.term.length) this.#countDecoding(node);
    node.value = complete(node.form, node.value as object | undefined, node.args);
    this.#append(node);
  }

  #append(built: Built): void {
    const parent = this.#current;
    const isCycle = built instanceof TermNode && built.isOpen;
    this.#checkSize(isCycle ? Infinity : built.size + (parent?.size ?? 0));
    if (!parent) {
      this.#result = built.value;
      return;
    }
    if (built instanceof TermNode) parent.refersTo(built);
    parent.size += built.size;
    parent.args.push(built.value);
  }

  #atom(term: Term): Built {
    const { kind, functor } = term;
    if (kind === 'string' || kind === 'number') return this.#literal(term);
    if (kind === 'variable') throw new SerializationError(`The variable ${cite(functor)} is not bound`);
    const constants = BUILT_IN_CONSTANTS.has(functor) ? BUILT_IN_CONSTANTS : this.#rules.mappings.constants;
    if (constants.has(functor)) return { value: constants.get(functor), size: 1 };
    throw new SerializationError(`Unknown identifier ${cite(functor)}: no rule defines it and no constant is mapped`);
  }

  /** A rule can put one long literal in many places, so it is converted only once. */
  #literal(term: Term): Built {
    const { kind, functor } = term;
    const size = sizeOfString(functor);
    const known = size > 1 ? this.#longLiterals.get(term) : undefined;
    const built = known ?? { value: kind === 'string' ? detached(functor) : numberFromSpelling(functor), size };
    if (size > 1) this.#longLiterals.set(term, built);
    return built;
  }

  #checkSize(size: number): void {
    if (size <= this.#maxSize) return;
    const problem = size === Infinity ? 'The value has a cycle, so it has no end' : 'The value is too large';
    throw new LimitError(`${problem} with every rule expanded`, 'maxExpandedSize', this.#maxSize);
  }

  #countDecoding({ term, size }: TermNode): void {
    if (this.#rules.options.limits?.maxExpandedSize !== undefined) return;
    const [source] = term.children;
    if (source.kind !== 'string' || this.#decodedStrings.has(source)) this.#decodedAgain += size;
    this.#decodedStrings.add(source);
    if (this.#decodedAgain > MAX_DECODED_AGAIN) {
      throw new LimitError('Long strings are decoded too many times over', 'maxExpandedSize', MAX_DECODED_AGAIN);
    }
  }
}
