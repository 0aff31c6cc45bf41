import { ChainedExtractor, Extractors, UniversalExtractor, describeValue, type ValueExtractor } from '@trl/extractors';
import type { Term } from '@trl/terms';
import { needsTrust } from '../../trust.js';
import { isRoot } from '../syntax/paths.js';
import { AGGREGATES } from '../syntax/token-table.js';
import type { QueryText } from './query-text.js';

/** What the paths and aggregates of a clause read: an entry, or a group of them. */
export interface Scope {
  readonly text: QueryText;
  /** What reads `term`. It is a fault if nothing here does. */
  extractorOf(term: Term): ValueExtractor;
}

/** A path with its alias resolved: where it starts, and the names and calls from there. */
export interface Route {
  readonly root: 'key' | 'value';
  readonly steps: readonly Term[];
}

export function isPath(term: Term): boolean {
  return term.kind === 'compound' && term.functor === 'path';
}

export function isAggregate(term: Term): boolean {
  return term.kind === 'compound' && AGGREGATES.includes(term.functor);
}

/** Paths as they read an entry. A cache's alias stands for the value. */
export class EntryScope implements Scope {
  readonly text: QueryText;
  readonly #alias: string | undefined;
  /** A long chain of conditions mostly names the same few properties. */
  readonly #properties = new Map<string, ValueExtractor>();

  constructor(text: QueryText, alias?: string) {
    this.text = text;
    this.#alias = alias;
  }

  extractorOf(term: Term): ValueExtractor {
    const { root, steps } = this.routeOf(term);
    const readers = steps.map((step) => this.#readerOf(step, term));
    const extractor = readers.length > 1 ? new ChainedExtractor(readers) : (readers[0] ?? Extractors.identity());
    return root === 'key' ? extractor.fromKey() : extractor;
  }

  routeOf(term: Term): Route {
    if (!isPath(term)) throw this.text.fault('Expected the path of a property', term);
    const [first, ...rest] = term.children;
    const route: Route = isRoot(first)
      ? { root: first.functor as Route['root'], steps: [...this.#withoutAlias(first.children.at(0)), ...rest] }
      : { root: 'value', steps: this.#withoutAlias(term) };
    this.text.budget.checkDepth(route.steps.length, 'A path');
    return route;
  }

  /** What a column for a path or an aggregate is called: its text, without backticks or the cache's alias. */
  nameOf(term: Term): string {
    if (isAggregate(term)) {
      return `${term.functor}(${term.children.map((child) => (child.isAtom() ? '*' : this.nameOf(child))).join()})`;
    }
    const nameOfStep = (step: Term): string => {
      if (isRoot(step)) return `${step.functor}(${step.children.map((inner) => this.nameOf(inner)).join()})`;
      return step.isAtom() ? step.functor : `${step.children[0].functor}()`;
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
    const call = new UniversalExtractor(`${step.children[0].functor}()`);
    if (call.property !== null || this.text.budget.isTrusted) return call;
    throw this.text.fault(needsTrust(`call the method ${describeValue(call.name)}`), path);
  }
}
