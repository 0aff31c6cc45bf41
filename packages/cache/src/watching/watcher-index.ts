import { ValueMap, type Condition, type Entry, type ValueExtractor } from '@trl/extractors';
import { impliedEqualities, type Equality } from '@trl/filters';

/** Something that follows writes. Those of a lower rank are told first. */
export interface Ranked {
  readonly rank: number;
}

/** The watchers that are filed under the values of one extractor. */
interface Drawer<T> {
  readonly extractor: ValueExtractor;
  readonly byValue: ValueMap<Set<T>>;
  readonly all: Set<T>;
}

/** Files each watcher under one equality that its filter implies, so that a write need not try them all. */
export class WatcherIndex<T extends Ranked> {
  readonly #unfiled = new Set<T>();
  readonly #filed = new Map<T, Equality>();
  #drawers: Drawer<T>[] = [];

  get size(): number {
    return this.#unfiled.size + this.#filed.size;
  }

  /** Whether `watcher` is found only for some entries. */
  isFiled(watcher: T): boolean {
    return this.#filed.has(watcher);
  }

  /** Takes a watcher that outranks all that are here. */
  add(watcher: T, filter: Condition | undefined): void {
    const equality = filter && this.#leastCrowded(impliedEqualities(filter));
    if (!equality) return void this.#unfiled.add(watcher);
    const { extractor, values } = equality;
    let drawer = this.#drawerOf(extractor);
    if (!drawer) this.#drawers.push((drawer = { extractor, byValue: new ValueMap(), all: new Set() }));
    for (const value of values) drawer.byValue.set(value, (drawer.byValue.get(value) ?? new Set<T>()).add(watcher));
    drawer.all.add(watcher);
    this.#filed.set(watcher, equality);
  }

  delete(watcher: T): void {
    const equality = this.#filed.get(watcher);
    if (!equality) return void this.#unfiled.delete(watcher);
    const drawer = this.#drawerOf(equality.extractor)!;
    for (const value of equality.values) {
      const group = drawer.byValue.get(value);
      if (group?.delete(watcher) && group.size === 0) drawer.byValue.delete(value);
    }
    drawer.all.delete(watcher);
    if (drawer.all.size === 0) this.#drawers = this.#drawers.filter((other) => other !== drawer);
    this.#filed.delete(watcher);
  }

  /** By rank, the watchers whose filters one of the entries may pass, and those in `also`. */
  concernedBy(before: Entry | undefined, after: Entry | undefined, also?: readonly T[]): T[] {
    const found: T[] = [];
    if (this.#unfiled.size > 0) for (const watcher of this.#unfiled) found.push(watcher);
    for (const drawer of this.#drawers) {
      const old = before && groupFor(drawer, before);
      const now = after && groupFor(drawer, after);
      if (old) for (const watcher of old) found.push(watcher);
      if (now && now !== old) for (const watcher of now) found.push(watcher);
    }
    if (also) for (const watcher of also) if (watcher !== found.at(-1)) found.push(watcher);
    for (let i = 1; i < found.length; i++) {
      if (found[i - 1].rank >= found[i].rank) return [...new Set(found)].sort((a, b) => a.rank - b.rank);
    }
    return found;
  }

  /** Of `status = 'open' and owner = 7`, the second tells a thousand watchers apart, and the first does not. */
  #leastCrowded(equalities: readonly Equality[]): Equality | undefined {
    const crowds = equalities.map(({ extractor, values }) => {
      const byValue = this.#drawerOf(extractor)?.byValue;
      return values.reduce<number>((crowd, value) => crowd + (byValue?.get(value)?.size ?? 0), 0);
    });
    return equalities[crowds.indexOf(crowds.reduce((a, b) => Math.min(a, b), Infinity))];
  }

  #drawerOf(extractor: ValueExtractor): Drawer<T> | undefined {
    return this.#drawers.find((drawer) => drawer.extractor.equals(extractor));
  }
}

/** If the extractor throws, each watcher is to try its own filter, which may guard against that or report it. */
function groupFor<T>({ extractor, byValue, all }: Drawer<T>, entry: Entry): Set<T> | undefined {
  try {
    return byValue.get(extractor.extractFromEntry(entry));
  } catch {
    return all;
  }
}
