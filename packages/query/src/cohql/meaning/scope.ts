import { ChainedExtractor, Extractors, UniversalExtractor, describeValue, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import { checkLoopDepth, needsTrust } from '../../trust.js';
import { isRoot } from '../syntax/paths.js';
import { AGGREGATES } from '../syntax/token-table.js';
import type { QueryText } from './query-text.js';
import { backticksHint } from './quoted-names.js';

/** What the paths and aggregates of a clause read: an entry, or a group of them. */
export interface Scope {
  readonly text: QueryText;
  /** What reads `term`. It is a fault if nothing here does. */
  extractorOf(term: Term): ValueExtractor;
}

/** A path with its alias resolved: where it starts, and the names and calls from there. */
export interface Route {
  readonly path: Term;
  readonly root: 'key' | 'value';
  readonly steps: readonly Term[];
}

export function isPath(term: Term): boolean {
  return term.kind === 'compound' && term.functor === 'path';
}

export function isAggregate(term: Term): boolean {
  return term.kind === 'compound' && AGGREGATES.includes(term.functor);
}

/** What reads the elements in `loop`, a `some`, `every` or `each` that stands in `outer`. */
export function elementScope(outer: Scope, loop: Term): EntryScope {
  const { text } = outer;
  const { aliasOfEntry, loops } = outer instanceof EntryScope ? outer.nesting : TOP;
  if (!text.budget.isTrusted) text.blaming(loop, () => checkLoopDepth(loops + 1));
  return new EntryScope(text, undefined, { aliasOfEntry, loops: loops + 1 });
}

/** How far inside an entry a scope reads. */
interface Nesting {
  /** Out of reach wherever it is not the scope's own alias. */
  readonly aliasOfEntry: string | undefined;
  readonly loops: number;
}

const TOP: Nesting = { aliasOfEntry: undefined, loops: 0 };

/** Paths as they read an entry. A cache's alias stands for the value. */
export class EntryScope implements Scope {
  readonly text: QueryText;
  /** Every path that has been asked for. */
  readonly routes: Route[] = [];
  readonly nesting: Nesting;
  readonly #alias: string | undefined;
  /** A long chain of conditions mostly names the same few properties. */
  readonly #properties = new Map<string, ValueExtractor>();

  constructor(text: QueryText, alias?: string, nesting: Nesting = { ...TOP, aliasOfEntry: alias }) {
    this.text = text;
    this.#alias = alias;
    this.nesting = nesting;
  }

  extractorOf(term: Term): ValueExtractor {
    const { root, steps } = this.routeOf(term);
    const readers = steps.map((step) => this.#readerOf(step, term));
    const extractor = readers.length > 1 ? new ChainedExtractor(readers) : (readers[0] ?? Extractors.identity());
    return root === 'key' ? extractor.fromKey() : extractor;
  }

  routeOf(term: Term): Route {
    if (!isPath(term)) throw this.text.fault(`Expected the path of a property${backticksHint(term, this.text)}`, term);
    const [first, ...rest] = term.children;
    if (this.#alias === undefined && first.isAtom() && first.functor === this.nesting.aliasOfEntry && rest.length > 0) {
      throw this.text.fault('Here a path reads an element, so it cannot start with the alias of the cache', term);
    }
    const route: Route = isRoot(first)
      ? {
          path: term,
          root: first.functor as Route['root'],
          steps: [...this.#withoutAlias(first.children.at(0)), ...rest],
        }
      : { path: term, root: 'value', steps: this.#withoutAlias(term) };
    this.text.budget.checkDepth(route.steps.length, 'A path');
    this.routes.push(route);
    return route;
  }

  /** What a column for a path or an aggregate is called: its text, without backticks or the cache's alias. */
  nameOf(term: Term): string {
    if (term.isAtom()) return term.isNumber() ? term.functor : '*';
    if (term.functor === 'distinct') return `distinct ${this.nameOf(term.children[0])}`;
    if (isAggregate(term)) return `${term.functor}(${term.children.map((child) => this.nameOf(child)).join()})`;
    if (!isPath(term)) throw this.text.fault('Expected the path of a property', term);
    const nameOfStep = (step: Term): string => {
      if (isRoot(step)) return `${step.functor}(${step.children.map((inner) => this.nameOf(inner)).join()})`;
      if (step.isAtom()) return step.functor;
      if (step.functor === 'call') return `${step.children[0].functor}()`;
      return `each(${step.children.map((inner) => this.nameOf(inner)).join(', ')})`;
    };
    return (term.length > 1 ? this.#withoutAlias(term) : term.children).map(nameOfStep).join('.');
  }

  #withoutAlias(path: Term | undefined): readonly Term[] {
    const steps = path?.children ?? [];
    return steps[0]?.isAtom() && steps[0].functor === this.#alias ? steps.slice(1) : steps;
  }

  #propertyNamed(name: string): ValueExtractor {
    if (!this.#properties.has(name)) this.#properties.set(name, new UniversalExtractor(name, null, true));
    return this.#properties.get(name)!;
  }

  #readerOf(step: Term, path: Term): ValueExtractor {
    if (step.isAtom()) return this.#propertyNamed(step.functor);
    if (step.functor === 'each') {
      const [collection, inner] = step.children;
      const owner = step === path.children[0] ? this : new EntryScope(this.text, undefined, this.nesting);
      return Extractors.each(owner.extractorOf(collection), elementScope(this, path).extractorOf(inner));
    }
    const call = new UniversalExtractor(`${step.children[0].functor}()`);
    if (call.property !== null || this.text.budget.isTrusted) return call;
    throw this.text.fault(needsTrust(`call the method ${describeValue(call.name)}`), path);
  }
}
