import { cite } from '../errors.js';
import { printTerm } from '../syntax/printer.js';
import { isIdentifier, isNumberSpelling, spellNumber } from '../syntax/spelling.js';
import { hashOutline, mix } from './hash.js';

/** The four kinds of atom, and the two kinds of term that have children. */
export type TermKind = 'identifier' | 'variable' | 'string' | 'number' | 'list' | 'compound';

/** What `Term.accept` calls. A walker goes deeper by calling `accept` on the children it cares about. */
export interface TermWalker<Result = void> {
  acceptAtom(functor: string, atom: Term): Result;
  acceptNode(functor: string, node: Term): Result;
}

export const LIST_FUNCTOR = '.list.';

const NO_CHILDREN: readonly Term[] = Object.freeze([]);
/** Comparing terms larger than this remembers the pairs it has seen, since subterms may be shared many times over. */
const LARGE_TERM = 1000;

/** An immutable tree: an identifier, a variable, a string, a number, a list or a compound. */
export class Term implements Iterable<Term> {
  readonly kind: TermKind;
  /** A name (with its colon for a variable), a string's text, a number's spelling, or `.list.`. */
  readonly functor: string;
  readonly children: readonly Term[];
  /** One name for each child, when the term is a compound with a member list. */
  readonly members: readonly string[] | undefined;
  /** The hash of all but the children, handed on by `withChildren` so that long names are hashed only once. */
  readonly #outlineHash: number;
  readonly #hash: number;
  readonly #size: number;
  readonly #depth: number;
  readonly #isGround: boolean;

  private constructor(
    kind: TermKind,
    functor: string,
    children: readonly Term[],
    members?: readonly string[],
    like?: Term,
  ) {
    this.kind = kind;
    this.functor = functor;
    this.children = Object.freeze(children);
    this.members = members;
    this.#outlineHash = like ? like.#outlineHash : hashOutline(kind, functor, members);
    let hash = this.#outlineHash;
    let size = 1;
    let depth = 0;
    let isGround = kind !== 'variable';
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      hash = mix(hash, child.#hash);
      size += child.#size;
      depth = Math.max(depth, child.#depth);
      isGround &&= child.#isGround;
    }
    // Without the depth, the hashes along `f(f(f(…)))` would come round again after some thousands of levels.
    this.#hash = mix(hash, depth);
    this.#size = size;
    this.#depth = this.isAtom() ? 0 : depth + 1;
    this.#isGround = isGround;
    Object.freeze(this);
  }

  /** An identifier, such as `a` or `Math.Pi`. */
  static identifier(name: string): Term {
    return Term.unchecked('identifier', checkedName(name));
  }

  /** A variable. The colon before its name may be left out. */
  static variable(name: string): Term {
    return Term.unchecked('variable', `:${checkedName(name.replace(/^:/, ''))}`);
  }

  /** A string. */
  static string(text: string): Term {
    if (typeof text !== 'string') throw new TypeError(`Term.string takes a string, not a ${typeof text}`);
    return Term.unchecked('string', text);
  }

  /** A finite number, from its value or its spelling. */
  static number(value: number | bigint | string): Term {
    const spelling = typeof value === 'number' ? spellNumber(value) : String(value);
    if (!isNumberSpelling(spelling)) throw new TypeError(`${cite(spelling)} is not a TRL number`);
    return Term.unchecked('number', spelling);
  }

  /** A list. */
  static list(children: Iterable<Term> = []): Term {
    return Term.unchecked('list', LIST_FUNCTOR, checkedChildren(children));
  }

  /** A compound, optionally with one member name for each child. */
  static compound(name: string, children: Iterable<Term> = [], members?: readonly string[]): Term {
    const terms = checkedChildren(children);
    if (members && (members.length !== terms.length || new Set(members).size !== terms.length)) {
      throw new TypeError(`${cite(name)} needs one member name of its own for each of its ${terms.length} children`);
    }
    if (members?.some((member) => typeof member !== 'string')) throw new TypeError('Member names must be strings');
    return Term.unchecked('compound', checkedName(name), terms, members && Object.freeze([...members]));
  }

  /** @internal For parts known to be well formed. Takes over `children`; `members` must be frozen. */
  static unchecked(kind: TermKind, functor: string, children?: readonly Term[], members?: readonly string[]): Term {
    return new Term(kind, functor, children ?? NO_CHILDREN, members);
  }

  /** The number of children. */
  get length(): number {
    return this.children.length;
  }

  /** How deeply brackets nest when the term is printed: 0 for an atom. */
  get depth(): number {
    return this.#depth;
  }

  /** @internal Equal terms have equal hashes, within one process. */
  get hash(): number {
    return this.#hash;
  }

  /** @internal The number of terms in the tree, counting a shared subterm each time. */
  get size(): number {
    return this.#size;
  }

  /** @internal Whether the tree is free of variables. */
  get isGround(): boolean {
    return this.#isGround;
  }

  /** The child at `index`, counting from 1. Index 0 gives the functor as an atom. */
  termAt(index: number): Term {
    if (index === 0) return this.isAtom() ? this : Term.unchecked('identifier', this.functor);
    const child = this.children[index - 1];
    if (!child) throw new RangeError(`${cite(this.functor)} has no term at ${index}: it has ${this.length} children`);
    return child;
  }

  /** Whether this is neither a list nor a compound. */
  isAtom(): boolean {
    return this.kind !== 'list' && this.kind !== 'compound';
  }

  /** Whether this has no children, as an atom, `()` and `f()` have none. */
  isLeaf(): boolean {
    return this.children.length === 0;
  }

  /** Whether this is a number. */
  isNumber(): boolean {
    return this.kind === 'number';
  }

  /** The first child with this functor. */
  findChild(functor: string): Term | undefined {
    return this.children.find((child) => child.functor === functor);
  }

  /** The only child of the first child with this functor: `1`, for `x` in `point(x(1),y(2))`. */
  findAttribute(functor: string): Term | undefined {
    const child = this.findChild(functor);
    return child?.length === 1 ? child.children[0] : undefined;
  }

  /** A term with one more child. An atom becomes a list of two; a compound with members needs the new one's name. */
  withChild(child: Term, member?: string): Term {
    if (this.kind !== 'compound') return Term.list([...(this.isAtom() ? [this] : this.children), child]);
    const members = member === undefined ? this.members : [...(this.members ?? []), member];
    return Term.compound(this.functor, [...this.children, child], members);
  }

  /** @internal The same term around as many other children; this very term if none differs. */
  withChildren(children: readonly Term[]): Term {
    const isSame = children.every((child, i) => child === this.children[i]);
    return isSame ? this : new Term(this.kind, this.functor, children, this.members, this);
  }

  /** @internal Whether the two agree in everything but their children's content. */
  hasSameOutline(other: Term): boolean {
    if (this.kind !== other.kind || this.functor !== other.functor || this.length !== other.length) return false;
    const [ours, theirs] = [this.members, other.members];
    return ours === theirs || (!!ours && !!theirs && ours.every((member, i) => member === theirs[i]));
  }

  /** Whether the two trees are the same in kinds, functors, members and children. */
  termEqual(other: Term | null | undefined): boolean {
    if (this === other) return true;
    if (!other || this.#hash !== other.#hash || this.#size !== other.#size) return false;
    const compared = this.#size > LARGE_TERM ? new Map<Term, Term>() : undefined;
    const pending: Term[] = [this, other];
    while (pending.length > 0) {
      const right = pending.pop()!;
      const left = pending.pop()!;
      if (left === right || compared?.get(left) === right) continue;
      if (!left.hasSameOutline(right)) return false;
      if (left.#depth > 1) compared?.set(left, right);
      for (let i = 0; i < left.length; i++) pending.push(left.children[i], right.children[i]);
    }
    return true;
  }

  /** Whether the two have equal children in the same order, whatever their functors. */
  childrenTermEqual(other: Term): boolean {
    return this.length === other.length && this.children.every((child, i) => child.termEqual(other.children[i]));
  }

  /** Whether the children of `other`, a list or a compound, begin with this term's children. */
  headChildrenTermEqual(other: Term): boolean {
    return !other.isAtom() && this.children.every((child, i) => child.termEqual(other.children[i]));
  }

  /** Calls the walker's method for this term, and returns its result. */
  accept<Result>(walker: TermWalker<Result>): Result {
    return this.isAtom() ? walker.acceptAtom(this.functor, this) : walker.acceptNode(this.functor, this);
  }

  /** The term as TRL text. */
  fullFormString(): string {
    return printTerm(this);
  }

  toString(): string {
    return printTerm(this);
  }

  [Symbol.iterator](): Iterator<Term> {
    return this.children[Symbol.iterator]();
  }
}

function checkedName(name: string): string {
  if (!isIdentifier(name)) throw new TypeError(`${cite(String(name))} is not a TRL identifier`);
  return name;
}

function checkedChildren(children: Iterable<Term>): Term[] {
  const terms = [...children];
  if (!terms.every((term) => term instanceof Term)) throw new TypeError('The children of a term must be terms');
  return terms;
}
