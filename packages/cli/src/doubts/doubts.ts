import type { Cache } from '@trl/cache';
import { isCollection } from '@trl/query';
import type { Term } from '@trl/terms';
import { Reach } from './reach.js';

const COMPARISON = /^(not)?(equal|less|greater|between|in$|i?like|search|i?startsWith)/i;
const CONTAINMENT = /^contains/;
const ARITHMETIC = ['add', 'subtract', 'multiply', 'divide', 'remainder'];
/** In these clauses a name may be that of a column. */
const AFTER_COLUMNS = ['groupBy', 'having', 'orderBy'];

/** What the paths of a clause start from. */
interface Origin {
  readonly values: Reach;
  readonly keys?: Reach;
  readonly alias?: string;
  readonly columns?: readonly string[];
}

/** What in a statement is likely a slip: paths that no row has, and comparisons that no row's type suits. */
export function doubtsAbout(whole: Term, caches: ReadonlyMap<string, Cache>): string[] {
  const statement = whole.functor === 'explain' || whole.functor === 'trace' ? whole.children[0] : whole;
  const [name, alias] = (statement.findChild('from')?.children ?? []) as [Term?, Term?];
  const cache = name && caches.get(name.functor);
  if (!cache) return [];
  const rows = cache.values();
  const origin = {
    values: new Reach('', () => rows),
    keys: new Reach('key()', () => cache.keySet()),
    alias: alias?.functor,
  };
  const columns = statement.findChild('columns')?.children.flatMap((column) => column.children.at(1)?.functor ?? []);
  const doubts = new Doubts();
  for (const clause of statement)
    doubts.check(clause, AFTER_COLUMNS.includes(clause.functor) ? { ...origin, columns } : origin);
  return [...doubts.found];
}

class Doubts {
  readonly found = new Set<string>();

  check(root: Term, origin: Origin): void {
    // A long sum is a deep tree, hence no recursion.
    const pending = [root];
    for (const term of pending) {
      if (term.isAtom()) continue;
      const { functor, children } = term;
      if (functor === 'path') this.#follow(term, origin);
      // An update may set a field that no row has yet.
      else if (functor === 'assign') pending.push(children[1]);
      else if (functor === 'some' || functor === 'every') this.#checkElements(term, origin);
      else if (COMPARISON.test(functor) || CONTAINMENT.test(functor)) this.#checkComparison(term, origin);
      else for (const child of children) pending.push(child);
    }
  }

  /** What `path` reaches, unless that is nothing or cannot be told without calling a method. */
  #follow(path: Term, origin: Origin): Reach | undefined {
    if (path.isAtom() || path.functor !== 'path') return void this.check(path, origin);
    const [first] = path.children;
    if (path.length === 1 && first.isAtom() && origin.columns?.includes(first.functor)) return undefined;
    let reach: Reach | undefined = origin.values;
    for (const step of path) {
      if (!reach) break;
      if (step.isAtom()) {
        if (step !== first || step.functor !== origin.alias) reach = this.#fieldOf(reach, step.functor);
      } else if (step.functor === 'each') {
        const collection = this.#collectionAt(step.children[0], step === first ? origin : { values: reach });
        return void (collection && this.#follow(step.children[1], { values: collection.elements() }));
      } else {
        const values = step.functor === 'key' ? origin.keys : step.functor === 'value' ? reach : undefined;
        reach = values && step.length > 0 ? this.#follow(step.children[0], { values, alias: origin.alias }) : values;
      }
    }
    return reach;
  }

  #fieldOf(owner: Reach, name: string): Reach | undefined {
    if (!owner.lacks(name)) return owner.field(name);
    const nearest = owner.nearestTo(name);
    const advice = nearest === undefined ? '' : ` The nearest name is ${owner.field(nearest).path}.`;
    this.found.add(`No row has ${owner.field(name).path}.${advice}`);
    return undefined;
  }

  #collectionAt(path: Term, origin: Origin): Reach | undefined {
    const reach = this.#follow(path, origin);
    if (!reach || reach.some(isCollection) || !reach.some((value) => value !== null)) return reach;
    this.found.add(
      `${reach.path || 'value()'} is never a list, so it has no elements. To look in text, use like or search.`,
    );
    return undefined;
  }

  #checkElements({ children: [collection, condition] }: Term, origin: Origin): void {
    const values = this.#collectionAt(collection, origin)?.elements();
    if (values) this.check(condition, { values });
  }

  #checkComparison({ functor, children }: Term, origin: Origin): void {
    const literals = children.flatMap((term) => (term.kind === 'list' ? term.children : [term]));
    children.forEach((term, i) => {
      const isContainer = i === 0 ? CONTAINMENT.test(functor) : functor === 'in' || functor === 'notIn';
      const reach = isContainer ? this.#collectionAt(term, origin)?.elements() : this.#follow(term, origin);
      const isWhole = !/^(not)?in$|^contains/i.test(functor);
      if (reach)
        for (const type of new Set((isWhole ? children : literals).map(typeOfLiteral))) this.#checkType(reach, type);
    });
  }

  #checkType(reach: Reach, wanted: string | undefined): void {
    if (wanted === undefined || reach.some((value) => typeOf(value) === wanted)) return;
    const types = new Set<string>();
    reach.some((value) => (value !== null && types.add(typeOf(value)), false));
    if (types.size === 0) return;
    const held = [...types].map((type) => `${type}s`).join(' and ');
    this.found.add(
      `${reach.path || 'value()'} is compared with a ${wanted}, but holds only ${held}. Nothing is converted.`,
    );
  }
}

function typeOfLiteral({ kind, functor }: Term): string | undefined {
  if (kind === 'string' || kind === 'number') return kind;
  if (kind === 'identifier') return functor === 'true' || functor === 'false' ? 'boolean' : undefined;
  return functor === 'date' ? 'date' : ARITHMETIC.includes(functor) ? 'number' : undefined;
}

function typeOf(value: unknown): string {
  if (value instanceof Date) return 'date';
  return isCollection(value) ? 'list' : typeof value === 'bigint' ? 'number' : typeof value;
}
